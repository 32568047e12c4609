// What each command of the command line is given.
import type { Engine } from '../core/engine/engine';
import type { SecretLookup } from '../core/model/secrets';
import type { Invocation } from './arguments';
import type { Terminal } from './terminal';

export interface Run extends Invocation {
  engine: Engine;
  secrets: SecretLookup;
  terminal: Terminal;
}
