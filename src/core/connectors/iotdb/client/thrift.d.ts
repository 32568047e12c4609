// The package has no types, and its index loads HTTP, WebSocket and server code that we do not use.

declare module 'thrift/lib/nodejs/lib/thrift/*_protocol.js' {
  export default class Protocol {
    constructor(transport: object);
    writeMessageBegin(name: string, type: number, sequence: number): void;
    writeStructBegin(name: string): void;
    writeStructEnd(): void;
    writeFieldBegin(name: string, type: number, id: number): void;
    writeFieldStop(): void;
    writeListBegin(type: number, size: number): void;
    writeMapBegin(keyType: number, valueType: number, size: number): void;
    writeBool(value: boolean): void;
    writeByte(value: number): void;
    writeI32(value: number): void;
    writeI64(value: number): void;
    writeBinary(value: Buffer): void;
    readMessageBegin(): { mtype: number };
    readStructBegin(): void;
    readStructEnd(): void;
    readFieldBegin(): { ftype: number; fid: number };
    readListBegin(): { size: number };
    readMapBegin(): { size: number };
    readBool(): boolean;
    readByte(): number;
    readI32(): number;
    readI64(): { toNumber(): number };
    readString(): string;
    readBinary(): Buffer;
    skip(type: number): void;
  }
}

declare module 'thrift/lib/nodejs/lib/thrift/framed_transport.js' {
  export default class Transport {
    constructor(message: Buffer);
    static receiver(onFrame: (frame: Transport) => void, sequence: number, maxBytes: number): (data: Buffer) => void;
  }
}
