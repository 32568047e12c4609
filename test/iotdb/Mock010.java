import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.util.*;
import org.apache.iotdb.service.rpc.thrift.*;
import org.apache.thrift.server.TThreadPoolServer;
import org.apache.thrift.transport.TServerSocket;

/**
 * Stands in for IoTDB 0.10, on that version's generated Thrift code. It has no schema, and takes tablets of DOUBLE.
 * It prints its port, and then each point that it accepts. The name of a series or a device chooses a fault.
 */
public class Mock010 {
  static final int DONE = 200, METADATA_ERROR = 303, SHORT_OF_MEMORY = 413;
  static int busyReplies = 2, busyQueries = 2;

  static synchronized TSExecuteBatchStatementResp insert(TSInsertTabletReq tablet) {
    if (tablet.deviceId.endsWith(".gone")) throw new IllegalStateException("This makes Thrift fail the call.");
    List<TSStatus> statuses = new ArrayList<>(Collections.nCopies(tablet.size, new TSStatus(DONE)));
    if (tablet.deviceId.endsWith(".stuck") || (tablet.deviceId.endsWith(".busy") && busyReplies-- > 0))
      statuses.set(0, new TSStatus(SHORT_OF_MEMORY));
    else if (tablet.measurements.contains("bad"))
      statuses.set(tablet.size - 1, new TSStatus(METADATA_ERROR).setMessage("bad series"));
    else {
      ByteBuffer values = ByteBuffer.wrap(tablet.getValues()), times = ByteBuffer.wrap(tablet.getTimestamps());
      for (String name : tablet.measurements)
        for (int row = 0; row < tablet.size; row++)
          System.out.println(tablet.deviceId + "." + name + " " + times.getLong(8 * row) + " " + values.getDouble());
    }
    return new TSExecuteBatchStatementResp(statuses);
  }

  static synchronized TSExecuteStatementResp execute(String sql) {
    return new TSExecuteStatementResp(new TSStatus(sql.contains(".busy") && busyQueries-- > 0 ? SHORT_OF_MEMORY : DONE));
  }

  static Object answer(String call, Object[] arguments) {
    return switch (call) {
      case "openSession" ->
          new TSOpenSessionResp(new TSStatus(DONE), TSProtocolVersion.IOTDB_SERVICE_PROTOCOL_V2).setSessionId(1);
      case "getProperties" -> new ServerProperties("0.10.1", List.of(), "ms");
      case "requestStatementId" -> 1L;
      case "executeStatement" -> execute(((TSExecuteStatementReq) arguments[0]).statement);
      case "insertTablet" -> insert((TSInsertTabletReq) arguments[0]);
      default -> new TSStatus(DONE);
    };
  }

  public static void main(String[] unused) throws Exception {
    var service = (TSIService.Iface) Proxy.newProxyInstance(TSIService.class.getClassLoader(),
        new Class<?>[] {TSIService.Iface.class}, (self, method, arguments) -> answer(method.getName(), arguments));
    var socket = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    System.out.println(socket.getLocalPort());
    var options = new TThreadPoolServer.Args(new TServerSocket(socket));
    new TThreadPoolServer(options.processor(new TSIService.Processor<>(service))).serve();
  }
}
