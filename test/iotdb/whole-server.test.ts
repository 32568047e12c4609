// A server with both models and a full schema: how it is read, and how it is copied to a second server.
import { afterAll, beforeAll, describe } from 'vitest';
import { startIotdb } from '../support/iotdb';
import { lacks } from '../support/requirements';
import { copies } from './copies';
import { change, START } from './support';
import { wholeServerReads } from './whole-server-reads';

const TREE = String.raw`
  create database root.plant with time_partition_interval=86400000;
  create database root.empty;
  create database root.deep.er with ttl=9999999999999;
  create timeseries root.plant.boiler.temp(heat) with datatype=FLOAT, encoding=RLE, compressor=SNAPPY
    tags('unit'='°C', 'it''s'='5" pipe; -- x') attributes('note'='a\b');
  create timeseries root.plant.boiler.~a.b~(~al ias~) with datatype=INT32, encoding=PLAIN, compressor=GZIP;
  create timeseries root.plant.boiler.unused TEXT;
  create aligned timeseries root.plant.pump(flow(rate) DOUBLE encoding=GORILLA compressor=ZSTD tags('unit'='l/s'),
    day DATE, idle BOOLEAN attributes('a'='b'));
  create device template van aligned (v FLOAT encoding=GORILLA, ~w x~ INT32 compressor=GZIP);
  set device template van to root.plant.fleet;
  create timeseries using device template on root.plant.fleet.parked;
  insert into root.plant.boiler(time, temp, ~a.b~) values (${START}, 1.5, 2), (${START + 1}, 2.25, 3);
  insert into root.plant.pump(time, flow, day) aligned values (5, 0.00001, '2024-02-29');
  insert into root.plant.fleet.car(time, v) aligned values (${START}, 1);
  insert into root.__system.metrics(time, v) values (1, 1);
  set ttl to root.plant.pump 7777777777777;
  set ttl to root.plant.fleet.** 8888888888888;
  set ttl to root.plant.boiler INF;
  create user reader 'reader123';
  grant READ_DATA on root.** to user reader;
  create user partial 'partial123';
  grant READ_DATA on root.plant.boiler.temp to user partial;
  grant READ_SCHEMA on root.plant.** to user partial;
  create user nobody 'nobody123'`.replaceAll('~', '`');

const TABLES = `
  create database works with (ttl=99999999999999); create database hollow; create database other;
  use works;
  create table line (site string tag, model string attribute, v float field, "t""x" text field) with (ttl=77777777777777);
  create table "no-rows" (k string tag, v int32 field) with (ttl='INF');
  insert into line(time, site, model, v, "t""x") values (1, 'a', 'm', 1.5, 'x'), (2, 'a', 'm', null, 'y'),
    (2, null, null, 2, null), (3, 'it''s', 'gone', 3, null), (9, 'blank', 'n', null, null);
  delete from line where site = 'it''s';
  use other;
  create table line (site string tag, v float field);
  insert into line(time, site, v) values (1, 'a', 99)`;

describe.skipIf(lacks('java', 'maven', 'python'))('a whole IoTDB server', () => {
  const servers = { first: {}, second: {}, old: {} };
  beforeAll(async () => {
    const versions = { first: '2.0.1-beta', second: '2.0.1-beta', old: '0.12.0' } as const;
    await Promise.all(
      Object.entries(versions).map(async ([name, version]) => Object.assign(servers[name], await startIotdb(version))),
    );
    await change(servers.first.address, TREE);
    await change(`${servers.first.address}?sql_dialect=table`, TABLES);
  });
  afterAll(() => Object.values(servers).forEach((server) => server.stop?.()));

  describe('is copied', () => copies(servers));
  describe('is read', () => wholeServerReads(servers));
});
