// What each command is for, and examples of it. The tests run the examples.
import type { Command } from '../commands/option';
import { joinWords, WRITABLE_FORMATS, WRITABLE_SERVERS } from '../core/model/kinds';

const TARGETS = [
  ...WRITABLE_FORMATS.map(({ extensions }) => `.${extensions[0]}`),
  ...WRITABLE_SERVERS.map(({ name }) => name),
];

export interface Usage {
  operands: string;
  purpose: string;
  examples: string[];
}

export const USAGE: Record<Command, Usage> = {
  open: {
    operands: '[SOURCE...]',
    purpose: 'show the window; the word open may be left out',
    examples: ['open plant.tsfile'],
  },
  info: {
    operands: 'SOURCE [--json]',
    purpose: 'list the format, series, types, counts and time range',
    examples: ['info plant.tsfile', `info plant.tsfile --series "root.plant.pump_1.*" --json`],
  },
  query: {
    operands: 'SOURCE [SQL]',
    purpose: 'print rows; without SQL, the whole selection',
    examples: [
      'query plant.tsfile --form narrow --from "2026-03-04 08:00" --to "2026-03-04 08:05"',
      'query plant.tsfile --series "root.plant.*.flow" --every 1d --aggregate min,max',
      'query plant.tsfile --form narrow "select device_name, max(flow) from tsfile_table group by 1"',
      'query "hdfs://namenode:9000/data/*.tsfile" --series "root.plant.*.temp" --format csv',
    ],
  },
  convert: {
    operands: 'SOURCE TARGET [--sql SQL] [--force]',
    purpose: `write to ${joinWords(TARGETS)}`,
    examples: [
      'convert plant.tsfile plant.csv --time-format iso',
      'convert plant.csv copy.tsfile --verify',
      'convert plant.tsfile hourly.xlsx --every 1h',
      'convert plant.tsfile iotdb://root@localhost:6667 --dry-run',
    ],
  },
  check: {
    operands: 'SOURCE',
    purpose: 'decode every page of TsFiles, and report damage',
    examples: ['check plant.tsfile', 'check iotdb/data'],
  },
  summary: {
    operands: 'SOURCE [--quality]',
    purpose: 'print a row for each series: count, extremes, mean',
    examples: ['summary plant.tsfile --quality', 'summary plant.tsfile --from 2026-03-08 --format csv'],
  },
  diff: {
    operands: 'A B [--tolerance X]',
    purpose: 'print a row for each series that differs',
    examples: ['diff plant.tsfile plant.csv', 'diff plant.tsfile plant.csv --from 2026-03-08 --tolerance 0.001'],
  },
  completion: {
    operands: 'bash|zsh|fish',
    purpose: 'print a script that makes the shell complete commands and options',
    examples: [
      'completion bash >> ~/.bashrc',
      'completion zsh >> ~/.zshrc',
      'completion fish > ~/.config/fish/completions/tidescope.fish',
    ],
  },
};
