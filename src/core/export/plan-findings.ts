// Collects what a comparison with a server finds, as a few lines that each count one kind of finding.
import type { PlanLine, WritePlan } from '../model/export';
import type { Item, Message } from '../model/message';
import { planMessages } from '../model/messages/plan';

const EXAMPLES = 3;
const LEVEL_ORDER = ['error', 'warning', 'info'];

/** `partial` refuses some values, which a file of refused rows can take. `error` refuses the whole write. */
export type Severity = PlanLine['level'] | 'partial';

/** `n` counts the distinct subjects, `amount` is the sum of their amounts, and `names` gives examples. */
export interface Tally {
  n: number;
  amount: number;
  names: Message;
}

export interface Finding<Details> {
  /** The series, device or column that it is about. */
  subject: string;
  /** What to show in place of the subject. */
  example?: Item;
  amount?: number;
  /** The message's other values. Findings with different details get different lines. */
  details?: Details;
}

interface Group {
  severity: Severity;
  word(tally: Tally): Message;
  subjects: Set<string>;
  examples: Item[];
  amount: number;
}

function wordGroup({ word, subjects, examples, amount }: Group): Message {
  const more = subjects.size - examples.length;
  const names = more
    ? planMessages.examplesAndMore({ names: examples, n: more })
    : planMessages.examples({ names: examples });
  return word({ n: subjects.size, amount, names });
}

export class Findings {
  private readonly groups = new Map<unknown, Map<string, Group>>();
  private readonly severities = new Set<Severity>();

  /** With `setsAside`, there is a file for refused rows. */
  constructor(private readonly setsAside: boolean) {}

  add<Details extends object = object>(
    severity: Severity,
    wording: (values: Tally & NoInfer<Details>) => Message,
    { subject, example = subject, amount = 0, details }: Finding<Details>,
  ): void {
    const groups = this.groups.get(wording) ?? this.groups.set(wording, new Map()).get(wording)!;
    const key = JSON.stringify(details ?? {});
    if (!groups.has(key)) {
      const word = (tally: Tally): Message => wording({ ...tally, ...details! });
      groups.set(key, { severity, word, subjects: new Set(), examples: [], amount: 0 });
    }
    const group = groups.get(key)!;
    if (!group.subjects.has(subject) && group.examples.length < EXAMPLES) group.examples.push(example);
    group.subjects.add(subject);
    group.amount += amount;
    this.severities.add(severity);
  }

  get verdict(): WritePlan['verdict'] {
    if (this.severities.has('error')) return 'refused';
    return this.severities.has('partial') && !this.setsAside ? 'partly' : 'accepted';
  }

  /** The gravest come first. */
  lines(): PlanLine[] {
    const partial = this.setsAside ? 'warning' : 'error';
    const lines = [...this.groups.values()]
      .flatMap((groups) => [...groups.values()])
      .map((group): PlanLine => {
        return { level: group.severity === 'partial' ? partial : group.severity, data: wordGroup(group) };
      });
    if (this.verdict === 'partly') lines.push({ level: 'error', data: planMessages.setAside() });
    return lines.sort((a, b) => LEVEL_ORDER.indexOf(a.level) - LEVEL_ORDER.indexOf(b.level));
  }
}
