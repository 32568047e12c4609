// What the tree and tables have in common when our columns are matched with the server's.
import type { Findings } from '../../../export/plan-findings';
import { planMessages } from '../../../model/messages/plan';
import type { DeviceRows } from '../../../model/series';
import { isText } from '../../../model/types';
import type { DataType } from '../../../model/types';
import type { PlacedRows } from '../client/placed-rows';

/** Finds where rows go on the server, and adds what it learns to the findings. */
export interface Placer {
  /** Rows of one device here may be of several there. */
  place(rows: DeviceRows): Promise<PlacedRows[]>;
  /** Creates what inserts need and do not create. It is the first change to the server. */
  prepare?(): Promise<void>;
}

/** Notes how a series or field that exists will take our values. */
export function compareTypes(findings: Findings, subject: string, ours: DataType, theirs: DataType): void {
  if (ours === theirs) findings.add('info', planMessages.sameType, { subject });
  else if (isText(theirs) && (ours === 'DOUBLE' || ours === 'FLOAT'))
    findings.add('warning', planMessages.respelled, { subject, details: { ours } });
  else findings.add('info', planMessages.otherType, { subject, details: { ours, theirs } });
}
