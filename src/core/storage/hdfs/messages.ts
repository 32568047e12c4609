// The parts of Hadoop's protocols that we use. Only field numbers and wire types must match Hadoop's, so enums are
// plain integers, and what we merely pass on or test for is bytes.
import protobuf from 'protobufjs';

const DEFINITIONS = `
syntax = "proto2";

message CallHeader {
  optional uint32 kind = 1; optional uint32 operation = 2; optional sint32 callId = 3; optional bytes clientId = 4;
  optional sint32 retryCount = 5;
}
message User { optional string name = 1; }
message Context { optional User user = 2; optional string protocol = 3; }
message Method { optional string name = 1; optional string protocol = 2; optional uint64 version = 3; }
message ReplyHeader {
  optional uint32 callId = 1; optional uint32 status = 2; optional string exception = 4; optional string message = 5;
}
message SaslOffer {
  optional string method = 1; optional string mechanism = 2; optional string protocol = 3; optional string serverId = 4;
  optional bytes challenge = 5;
}
message Sasl { optional uint32 state = 2; optional bytes token = 3; repeated SaslOffer offers = 4; }
message CipherKeys {
  optional uint32 suite = 1; optional bytes inKey = 2; optional bytes inVector = 3; optional bytes outKey = 4;
  optional bytes outVector = 5;
}
message TransferSasl {
  optional uint32 status = 1; optional bytes payload = 2; optional string message = 3; repeated CipherKeys ciphers = 4;
}
message Token { optional bytes identifier = 1; optional bytes password = 2; }

message Block {
  optional string pool = 1; optional uint64 id = 2; optional uint64 generation = 3; optional uint64 size = 4;
}
message NodeId {
  optional string ip = 1; optional string hostName = 2; optional string uuid = 3; optional uint32 dataPort = 4;
  optional uint32 webPort = 5; optional uint32 rpcPort = 6;
}
message Node { optional NodeId id = 1; optional string rack = 8; }
message LocatedBlock {
  optional Block block = 1; optional uint64 offset = 2; repeated Node nodes = 3; optional bytes token = 5;
  repeated uint32 storageTypes = 7; repeated string storageIds = 8;
}
message Locations {
  optional uint64 size = 1; repeated LocatedBlock blocks = 2; optional LocatedBlock last = 4;
  optional bool lastIsComplete = 5; optional bytes encryption = 6; optional bytes erasureCoding = 7;
}
message Status {
  optional uint32 type = 1; optional bytes name = 2; optional uint64 size = 3; optional Permission permission = 4;
  optional uint64 modifiedMs = 7; optional uint64 fileId = 13; optional bytes encryption = 15; optional bytes erasureCoding = 17;
}
message Listing { repeated Status entries = 1; optional uint32 remaining = 2; }
message Defaults {
  optional uint64 blockSize = 1; optional uint32 chunkBytes = 2; optional uint32 replication = 4;
  optional bool encryptsTransfer = 6; optional uint32 checksumType = 8 [default = 1];
}
message Permission { optional uint32 mode = 1; }

message getFileInfo { optional string path = 1; }
message getFileInfoReply { optional Status status = 1; }
message getListing { optional string path = 1; optional bytes after = 2; optional bool withLocations = 3; }
message getListingReply { optional Listing listing = 1; }
message getBlockLocations { optional string path = 1; optional uint64 offset = 2; optional uint64 length = 3; }
message getBlockLocationsReply { optional Locations locations = 1; }
message getServerDefaults {}
message getServerDefaultsReply { optional Defaults defaults = 1; }
message create {
  optional string path = 1; optional Permission permission = 2; optional string client = 3; optional uint32 flags = 4;
  optional bool withParents = 5; optional uint32 replication = 6; optional uint64 blockSize = 7;
  optional Permission unmasked = 9;
}
message createReply { optional Status status = 1; }
message addBlock {
  optional string path = 1; optional string client = 2; optional Block previous = 3; repeated Node excluded = 4;
  optional uint64 fileId = 5;
}
message addBlockReply { optional LocatedBlock located = 1; }
message abandonBlock {
  optional Block block = 1; optional string path = 2; optional string client = 3; optional uint64 fileId = 4;
}
message abandonBlockReply {}
message updateBlockForPipeline { optional Block block = 1; optional string client = 2; }
message updateBlockForPipelineReply { optional LocatedBlock located = 1; }
message updatePipeline {
  optional string client = 1; optional Block oldBlock = 2; optional Block newBlock = 3; repeated NodeId nodes = 4;
  repeated string storageIds = 5;
}
message updatePipelineReply {}
message getAdditionalDatanode {
  optional string path = 1; optional Block block = 2; repeated Node nodes = 3; repeated Node excluded = 4;
  optional uint32 count = 5; optional string client = 6; repeated string storageIds = 7; optional uint64 fileId = 8;
}
message getAdditionalDatanodeReply { optional LocatedBlock located = 1; }
message complete {
  optional string path = 1; optional string client = 2; optional Block previous = 3; optional uint64 fileId = 4;
}
message completeReply { optional bool done = 1; }
message renewLease { optional string client = 1; }
message renewLeaseReply {}
message rename2 { optional string from = 1; optional string to = 2; optional bool replace = 3; }
message rename2Reply {}
message mkdirs { optional string path = 1; optional Permission permission = 2; optional bool withParents = 3; }
message mkdirsReply {}
message setPermission { optional string path = 1; optional Permission permission = 2; }
message setPermissionReply {}
message delete { optional string path = 1; optional bool recursive = 2; }
message deleteReply {}
message getReplicaVisibleLength { optional Block block = 1; }
message getReplicaVisibleLengthReply { optional uint64 size = 1; }

message Access { optional Block block = 1; optional bytes token = 2; }
message Operation { optional Access access = 1; optional string client = 2; }
message Checksum { optional uint32 type = 1; optional uint32 chunkBytes = 2; }
message ReadBlock { optional Operation operation = 1; optional uint64 offset = 2; optional uint64 length = 3; }
message WriteBlock {
  optional Operation operation = 1; repeated Node downstream = 2; optional uint32 stage = 4;
  optional uint32 pipelineSize = 5; optional uint64 minBytes = 6; optional uint64 maxBytes = 7;
  optional uint64 generation = 8; optional Checksum checksum = 9; optional uint32 storageType = 11;
  repeated uint32 downstreamTypes = 12; optional string storageId = 16; repeated string downstreamIds = 17;
}
message TransferBlock {
  optional Operation operation = 1; repeated Node targets = 2; repeated uint32 storageTypes = 3;
  repeated string storageIds = 4;
}
message ReadStart { optional Checksum checksum = 1; }
message BlockReply {
  optional uint32 status = 1; optional string firstBadNode = 2; optional ReadStart read = 4; optional string message = 5;
}
message Packet {
  optional sfixed64 offset = 1; optional sfixed64 serial = 2; optional bool last = 3; optional sfixed32 size = 4;
}
message Ack { optional sint64 serial = 1; repeated uint32 statuses = 2; }
message ReadEnd { optional uint32 status = 1; }
`;

/** A 64-bit integer. It is either sent back to the server unchanged, or read with `Number()`. */
export type Int64 = number | protobuf.Long;

export interface Block {
  pool: string;
  id: Int64;
  generation: Int64;
  size: Int64;
}

export interface DataNode {
  id: { ip: string; hostName: string; uuid: string; dataPort: number; rpcPort: number };
}

export interface LocatedBlock {
  block: Block;
  offset: Int64;
  nodes: DataNode[];
  token: Uint8Array;
  storageTypes: number[];
  storageIds: string[];
}

/** Each is empty for a file whose blocks hold its plain bytes. */
export interface Coding {
  encryption: Uint8Array;
  erasureCoding: Uint8Array;
}

export interface Locations extends Coding {
  size: Int64;
  blocks: LocatedBlock[];
  last: LocatedBlock | null;
  lastIsComplete: boolean;
}

export interface Status extends Coding {
  type: number;
  name: Buffer;
  size: Int64;
  permission: { mode: number };
  modifiedMs: Int64;
  fileId: Int64;
}

export interface Checksum {
  type: number;
  chunkBytes: number;
}

export interface Defaults {
  blockSize: Int64;
  chunkBytes: number;
  replication: number;
  encryptsTransfer: boolean;
  checksumType: number;
}

export interface SaslMessage {
  state: number;
  token: Uint8Array;
  offers: { method: string; mechanism: string; protocol: string; serverId: string; challenge: Uint8Array }[];
}

export interface CipherKeys {
  suite: number;
  inKey: Uint8Array;
  inVector: Uint8Array;
  outKey: Uint8Array;
  outVector: Uint8Array;
}

/** What we receive. */
export interface Messages {
  Sasl: SaslMessage;
  TransferSasl: { status: number; payload: Uint8Array; message: string; ciphers: CipherKeys[] };
  Token: { identifier: Uint8Array; password: Uint8Array };
  ReplyHeader: { callId: number; status: number; exception: string; message: string };
  BlockReply: { status: number; firstBadNode: string; read: { checksum: Checksum } | null; message: string };
  Packet: { offset: Int64; last: boolean; size: number };
  Ack: { serial: Int64; statuses: number[] };
  getFileInfoReply: { status: Status | null };
  getListingReply: { listing: { entries: Status[]; remaining: number } | null };
  getBlockLocationsReply: { locations: Locations | null };
  getServerDefaultsReply: { defaults: Defaults };
  createReply: { status: Status };
  addBlockReply: { located: LocatedBlock };
  abandonBlockReply: object;
  updateBlockForPipelineReply: { located: LocatedBlock };
  updatePipelineReply: object;
  getAdditionalDatanodeReply: { located: LocatedBlock };
  completeReply: { done: boolean };
  renewLeaseReply: object;
  rename2Reply: object;
  mkdirsReply: object;
  setPermissionReply: object;
  deleteReply: object;
  getReplicaVisibleLengthReply: { size: Int64 };
}

type MethodOf<Name> = Name extends `${infer Method}Reply` ? Exclude<Method, 'Block'> : never;
export type Method = MethodOf<keyof Messages>;
export type Reply<M extends Method> = Messages[`${M}Reply`];

const { root } = protobuf.parse(DEFINITIONS);
const messageType = (name: string): protobuf.Type => root.get(name) as protobuf.Type;

export const encode = (name: string, message: object): Uint8Array => messageType(name).encode(message).finish();

/** With its length before it, as a varint. */
export const encodeWithLength = (name: string, message: object): Uint8Array =>
  messageType(name).encodeDelimited(message).finish();

/** Fields of bytes are views of `bytes`. */
export const decode = <Name extends keyof Messages>(name: Name, bytes: Uint8Array): Messages[Name] =>
  messageType(name).decode(bytes) as unknown as Messages[Name];

/** Gives the next of the delimited messages in `bytes` at each call. */
export function delimitedMessageReader(bytes: Uint8Array): () => Uint8Array {
  const reader = protobuf.Reader.create(bytes);
  return () => reader.bytes();
}
