// The library with the server of new-server.test.ts.
import { expect, test } from 'vitest';
import { convert, makeProject, open, rowsOf, runProgram, withSource } from '../api/support';
import { scratchFolder } from '../support/files';
import { textFile } from './support';

const project = makeProject(scratchFolder());

export function library(server) {
  test('plans a write, makes it, and runs a statement each time that it is asked to', async () => {
    const file = textFile('tank.csv', 'time,root.library.tank.level\n1,1.5\n2,2.5\n');
    expect((await convert(file, server.address, { dryRun: true })).plan).toMatchObject({ accepted: true });
    expect(await convert(file, server.address, { verify: true })).toMatchObject({ rows: 2, points: 2 });
    await withSource(server.address, { series: 'root.library.**' }, async (source) => {
      expect(await rowsOf(source.diff(file))).toEqual([]);
      expect(await rowsOf(source.summary())).toMatchObject([{ count: 2n }]);
      const insert = source.query({ sql: 'insert into root.library.tank(time, level) values (3, 3.5)' });
      for (const batches of [insert, source.query({ sql: 'delete from root.library.tank.level' }), insert])
        await rowsOf(batches);
      expect(await rowsOf(source.query())).toEqual([{ Time: 3n, 'root.library.tank.level': 3.5 }]);
      expect(await rowsOf(source.summary())).toMatchObject([{ count: 1n }]);
    });
  });

  test('takes a password from the address, and lets the process end', async () => {
    const withPassword = (password) => server.address.replace(/\/\/(\w+@)?/, `//root:${password}@`);
    await expect(open(withPassword('sesame'))).rejects.toMatchObject({ code: 'login' });
    const program = `import { open } from 'tidescope';
      const source = await open('${withPassword('root')}');
      const { value } = await source.query({ sql: 'show version' })[Symbol.asyncIterator]().next();
      await source.close();
      console.log(value.numRows);`;
    expect(runProgram(project, program)).toEqual({ status: 0, stdout: '1\n', stderr: '' });
  });
}
