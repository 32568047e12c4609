import java.util.*;
import org.apache.tsfile.file.metadata.*;
import org.apache.tsfile.file.metadata.statistics.Statistics;
import org.apache.tsfile.read.TsFileSequenceReader;
import org.apache.tsfile.read.common.BatchData;
import org.apache.tsfile.read.reader.chunk.ChunkReader;

/**
 * Checks with Apache's Java library what a plain read does not: that its self-check walks the whole file, that the
 * bloom filter knows every series, that a tree's paths parse and lead to their series,
 * and that unaligned chunks are in time order and have the statistics that Java
 * computes from their values. Prints a line for each fault, then the number of series and chunks checked.
 */
public class Audit {
  public static void main(String[] files) throws Exception {
    int series = 0, chunks = 0;
    for (String name : files) try (var file = new TsFileSequenceReader(name)) {
      long state = file.selfCheck(new org.apache.tsfile.write.schema.Schema(), new ArrayList<>(), false);
      if (state != 0) System.out.println("fault: self-check of " + name + " stops at " + state);
      var filter = file.readBloomFilter();
      for (var device : file.getAllTimeseriesMetadata(true).entrySet()) for (TimeseriesMetadata one : device.getValue()) {
        String path = device.getKey() + "." + one.getMeasurementId();
        series++;
        if (!filter.contains(path)) System.out.println("fault: the bloom filter denies " + path);
        if (path.startsWith("root.") && !path.endsWith(".")) {
          var parsed = new org.apache.tsfile.read.common.Path(path, true);
          if (file.readTimeseriesMetadata(parsed.getIDeviceID(), parsed.getMeasurement(), true) == null) System.out.println("fault: no series is called " + path);
        }
        if ((one.getTimeSeriesMetadataType() & 0xC0) != 0) continue;
        Statistics<?> whole = Statistics.getStatsByType(one.getTsDataType());
        for (IChunkMetadata chunk : one.getChunkMetadataList()) {
          chunks++;
          if (whole.getCount() > 0 && chunk.getStartTime() <= whole.getEndTime()) System.out.println("fault: chunks of " + path + " overlap");
          Statistics<?> own = Statistics.getStatsByType(one.getTsDataType());
          for (var pages = new ChunkReader(file.readMemChunk((ChunkMetadata) chunk)); pages.hasNextSatisfiedPage(); )
            for (BatchData page = pages.nextPageData(); page.hasCurrent(); page.next()) for (var both : List.of(own, whole)) add(both, page);
          compare(path, own, chunk.getStatistics());
        }
        compare(path, whole, one.getStatistics());
      }
    }
    System.out.println("checked: " + series + " " + chunks);
  }

  static void add(Statistics<?> statistics, BatchData page) {
    long time = page.currentTime();
    switch (page.getDataType()) {
      case BOOLEAN -> statistics.update(time, page.getBoolean());
      case INT32, DATE -> statistics.update(time, page.getInt());
      case INT64, TIMESTAMP -> statistics.update(time, page.getLong());
      case FLOAT -> statistics.update(time, page.getFloat());
      case DOUBLE -> statistics.update(time, page.getDouble());
      default -> statistics.update(time, page.getBinary());
    }
  }

  static void compare(String path, Statistics<?> computed, Statistics<?> stored) {
    if (!computed.toString().equals(stored.toString())) System.out.println("fault: " + path + " has " + stored + ", not " + computed);
  }
}
