// Every flag of release 0.1.0 is still listed and accepted. The wording of the help may change.
import { it } from 'vitest';
import { tidescope } from '../support/cli';

const SOURCE_FLAGS = `--form=narrow --unfold=a,b --all-columns --table=t --series=root.** --from=1 --to=2 --partitions=2
  --time-unit=ms --time-zone=UTC --device=root.a.b --show-deleted --time-column=t --device-columns=a,b --separator=tab
  --csv-encoding=gbk --csv-dialect=rfc --header-row=1 --decimal-mark=. --date-order=dmy --column-type=a=FLOAT
  --tls --compact --ca-file=ca.pem --datanode-hostnames`;
const OUTPUT_FLAGS = '--dialect=excel --time-format=iso --sql=x --spark=sc://127.0.0.1:1 --spark-step=plan';
const FLAGS = {
  info: `${SOURCE_FLAGS} --json`,
  query: `${SOURCE_FLAGS} ${OUTPUT_FLAGS} --format=csv`,
  convert: `${SOURCE_FLAGS} ${OUTPUT_FLAGS} --force --tsfile-version=3 --model=tree --encoding=RLE --compressor=GZIP`,
  check: `--form=narrow --unfold=a,b --all-columns --table=t --series=root.** --from=1 --to=2 --partitions=2 --time-unit=ms
    --time-zone=UTC --device=root.a.b --show-deleted --tls --compact --ca-file=ca.pem --datanode-hostnames`,
  open: '--remote-debugging-port=0 --user-data-dir=profile',
};

it.concurrent.for(Object.keys(FLAGS))('%s lists its released flags', async (command, { expect }) => {
  const { code, stdout } = await tidescope([command, '--help']);
  expect(code).toBe(0);
  expect(stdout.match(/--[a-z-]+/g)).toEqual(expect.arrayContaining(FLAGS[command].match(/--[a-z-]+/g)));
});

// The parser names the first flag that it does not know. So an error that names one at the end shows that all before it
// were accepted, and the command never runs.
it.concurrent.for(Object.keys(FLAGS))('%s accepts its released flags', async (command, { expect }) => {
  const { code, stderr } = await tidescope([command, ...FLAGS[command].split(/\s+/), '--unknown-one', '--unknown-two']);
  expect(code).toBe(2);
  expect(stderr.match(/--[a-z-]+/)[0]).toBe('--unknown-one');
});
