// The parts of Spark Connect that we use. Only field numbers and wire types must match Spark's.
import protobuf from 'protobufjs';

const DEFINITIONS = `
syntax = "proto2";

message User { optional string id = 1; }
message Sql { optional string text = 1; }
message DataSource { optional string format = 1; map<string, string> options = 3; }
message Read { optional DataSource source = 2; }
message Relation { optional Read read = 2; optional Sql sql = 10; }
message Write {
  optional Relation input = 1; optional string format = 2; optional uint32 mode = 5; map<string, string> options = 9;
}
message CreateView { optional Relation input = 1; optional string name = 2; }
message Command { optional Write write = 2; optional CreateView createView = 3; }
message Plan { optional Relation relation = 1; optional Command command = 2; }

message Rows { optional bytes ipc = 2; }
message Stage { optional uint32 tasks = 2; optional uint32 tasksDone = 3; }
message Progress { repeated Stage stages = 1; }
message Empty {}
message Reattach { optional bool reattachable = 1; }
message ExecuteOption { optional Reattach reattach = 1; }
message ExecutePlan {
  optional string session = 1; optional User user = 2; optional Plan plan = 3; repeated ExecuteOption options = 5;
  optional string operation = 6; optional string serverSession = 8;
}
message ExecutePlanReply {
  optional Rows rows = 2; optional string id = 13; optional Empty complete = 14; optional Progress progress = 18;
}
message ReattachExecute {
  optional string session = 1; optional User user = 2; optional string operation = 3; optional string after = 5;
  optional string serverSession = 6;
}
message ReleaseExecute {
  optional string session = 1; optional User user = 2; optional string operation = 3; optional Empty all = 5;
}
message ReleaseExecuteReply {}

message AskSchema { optional Plan plan = 1; }
message Column { optional string name = 1; optional string metadata = 4; }
message Struct { repeated Column columns = 1; }
message Type { optional Struct struct = 21; }
message Schema { optional Type type = 1; }
message AnalyzePlan { optional string session = 1; optional User user = 2; optional AskSchema schema = 4; }
message AnalyzePlanReply { optional Schema schema = 2; }

message Setting { optional string key = 1; optional string value = 2; }
message Settings { repeated Setting settings = 1; }
message Keys { repeated string keys = 1; }
message Operation { optional Settings set = 1; optional Keys get = 4; }
message Config { optional string session = 1; optional User user = 2; optional Operation operation = 3; }
message ConfigReply { repeated Setting settings = 2; optional string serverSession = 4; }

message Interrupt { optional string session = 1; optional User user = 2; optional uint32 scope = 4; }
message InterruptReply {}
message ReleaseSession { optional string session = 1; optional User user = 2; }
message ReleaseSessionReply {}

message Cause { optional string message = 2; }
message FetchErrorDetails { optional string session = 1; optional User user = 2; optional string id = 3; }
message FetchErrorDetailsReply { repeated Cause causes = 2; }
`;

export type Relation = { sql: { text: string } } | { read: { source: { format: string; options: Options } } };
export type Options = Record<string, string>;
export type Command =
  | { write: { input: Relation; format: string; mode: number; options: Options } }
  | { createView: { input: Relation; name: string } };
export type Plan = { relation: Relation } | { command: Command };

export const APPEND = 1;
export const INTERRUPT_ALL = 1;

export interface Column {
  name: string;
  /** A JSON object, or empty. */
  metadata: string;
}

export interface Setting {
  key: string;
  /** Empty if it is not set. */
  value: string;
}

export interface ExecutionReply {
  id: string;
  /** A whole Arrow IPC stream. */
  rows: { ipc: Uint8Array } | null;
  progress: { stages: { tasks: number; tasksDone: number }[] } | null;
  /** Marks the last reply of a reattachable execution. */
  complete: object | null;
}

export interface Replies {
  ExecutePlan: ExecutionReply;
  ReattachExecute: ExecutionReply;
  ReleaseExecute: object;
  AnalyzePlan: { schema: { type: { struct: { columns: Column[] } } } };
  Config: { settings: Setting[]; serverSession: string };
  Interrupt: object;
  ReleaseSession: object;
  FetchErrorDetails: { causes: { message: string }[] };
}

const { root } = protobuf.parse(DEFINITIONS);

/** A method's path and its two codecs, as gRPC's client takes them. */
export function methodOf<Name extends keyof Replies>(
  name: Name,
): [path: string, encode: (request: object) => Buffer, decode: (bytes: Buffer) => Replies[Name]] {
  const reply = name === 'ReattachExecute' ? 'ExecutePlanReply' : `${name}Reply`;
  return [
    `/spark.connect.SparkConnectService/${name}`,
    (request) => Buffer.from(root.lookupType(name).encode(request).finish()),
    (bytes) => root.lookupType(reply).decode(bytes) as unknown as Replies[Name],
  ];
}
