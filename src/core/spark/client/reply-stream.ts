// One call that streams the replies of an execution, read one reply at a time.
import { InterceptingCall } from '@grpc/grpc-js';
import type { Client, Interceptor, Metadata } from '@grpc/grpc-js';
import { methodOf } from './messages';
import type { ExecutionReply } from './messages';

export type StreamMethod = 'ExecutePlan' | 'ReattachExecute';

export interface ReplyStream {
  /** Undefined when the server has ended the stream. A failure is gRPC's `ServiceError`. */
  next(): Promise<ExecutionReply | undefined>;
  cancel(): void;
}

/**
 * gRPC's own stream reads 16 replies ahead, which can be more than the 10 MB that Spark keeps to send again. This one
 * asks for a reply only when it is wanted, so the others wait on the server.
 */
export function openReplyStream(client: Client, method: StreamMethod, request: object, headers: Metadata): ReplyStream {
  let askForReply = (): void => {};
  const takeOverReading: Interceptor = (options, nextCall) => {
    const inner = nextCall(options);
    askForReply = () => inner.startRead();
    return Object.assign(new InterceptingCall(inner), { startRead() {} });
  };
  const call = client.makeServerStreamRequest(...methodOf(method), request, headers, {
    interceptors: [takeOverReading],
  });
  let failure: Error | undefined;
  call.on('error', (error) => {
    failure = error;
  });
  const replies = call[Symbol.asyncIterator]() as AsyncIterator<ExecutionReply, undefined>;
  // Until the first reply is asked for, gRPC takes in all that the server sends.
  askForReply();
  let isFirst = true;
  return {
    async next() {
      if (!isFirst) askForReply();
      isFirst = false;
      const { value } = await replies.next();
      if (!value && failure) throw failure;
      return value;
    },
    cancel: () => call.cancel(),
  };
}
