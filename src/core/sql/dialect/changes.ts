// The changes that a statement needs. They are collected while its tree is read, and made afterwards.
import type { Message } from '../../model/message';
import type { Clock } from '../../model/time';
import type { Edit } from '../edits';
import type { Kind } from './kinds';
import { makeCall, replaceNode } from './tree';
import type { Expression } from './tree';

export class Changes {
  /** The edits that put an integer in place of a date literal, by the literal's node. */
  readonly splices = new Map<Expression, Edit>();
  /** The items of select lists that have no alias, and whose names a change to the tree would alter. */
  readonly renamedItems: Expression[] = [];
  /** Whether the tree must be changed and printed. Splices alone leave the rest of the text as it was typed. */
  needsPrinting = false;
  /** Whether a column was taken for a time only because of its name. */
  presumesTimes = false;
  private readonly kinds = new Map<Expression, Kind>();
  private readonly steps: (() => void)[] = [];

  /** `editOf` finds a literal in the statement's text. Without it, the changes are for a trial that is never run. */
  constructor(
    readonly clock: Clock,
    private readonly editOf?: (literal: Expression, text: string) => Edit | undefined,
  ) {}

  get count(): number {
    return this.steps.length;
  }

  /** What a node gives once the changes so far are made. */
  readonly kindOf = (node: Expression): Kind => this.kinds.get(node) ?? 'unknown';

  setKind(node: Expression, kind: Kind): void {
    this.kinds.set(node, kind);
  }

  /** Puts the text of a time in a literal's place. Returns false if the literal is spelled in a way that is not found. */
  splice(literal: Expression, text: string): boolean {
    const edit = this.editOf?.(literal, text);
    if (!edit) return false;
    this.splices.set(literal, edit);
    this.setKind(literal, 'time');
    return true;
  }

  replace(node: Expression, kind: Kind, build: (old: Expression) => Expression): void {
    this.needsPrinting = true;
    this.setKind(node, kind);
    this.replaceIfPrinted(node, build);
  }

  /** Makes the node the argument of a function. */
  wrap(node: Expression, kind: Kind, name: string): void {
    this.replace(node, kind, (old) => makeCall(name, old));
  }

  /**
   * Notes that a column is taken for a time by its name alone. In a trial it is wrapped in abs(), so that the statement
   * binds only if the column is a number.
   */
  presumeTime(column: Expression): void {
    this.presumesTimes = true;
    if (!this.editOf) this.wrap(column, 'time', 'abs');
  }

  replaceIfPrinted(node: Expression, build: (old: Expression) => Expression): void {
    this.steps.push(() => replaceNode(node, build));
  }

  changeTree(): void {
    for (const step of this.steps) step();
  }
}

/** A fault in the statement, at one of its nodes. */
export class Refusal extends Error {
  constructor(
    readonly data: Message,
    readonly node: Expression,
  ) {
    super(data.text);
  }
}
