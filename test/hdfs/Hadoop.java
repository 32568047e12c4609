import java.io.*;
import java.nio.file.Files;
import java.util.*;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.*;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.*;
import org.apache.hadoop.util.ToolRunner;

/** Hadoop's own tools in one JVM. Takes a command a line, with tabs between its words, and answers "= RESULT". */
public class Hadoop {
  static Configuration conf = new HdfsConfiguration();
  static List<OutputStream> unfinished = new ArrayList<>();

  public static void main(String[] args) throws Exception {
    var in = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
    for (String line; (line = in.readLine()) != null; ) {
      String[] words = line.split("\t");
      System.out.println("\n= " + run(words[0], Arrays.copyOfRange(words, 1, words.length)));
    }
    Runtime.getRuntime().halt(0);
  }

  static Object run(String command, String[] words) throws Exception {
    var fs = (DistributedFileSystem) FileSystem.get(conf);
    switch (command) {
      case "dfs":
        return ToolRunner.run(conf, new FsShell(), words);
      case "admin":
        return ToolRunner.run(conf, new org.apache.hadoop.hdfs.tools.DFSAdmin(), words);
      case "ha":
        return ToolRunner.run(conf, new org.apache.hadoop.hdfs.tools.DFSHAAdmin(), words);
      case "putWith": // CHECKSUM CHUNK LOCAL PATH
        var own = new Configuration(conf);
        own.set("dfs.checksum.type", words[0]);
        own.set("dfs.bytes-per-checksum", words[1]);
        FileSystem.newInstance(own).copyFromLocalFile(new Path(words[2]), new Path(words[3]));
        return 0;
      case "putUnfinished": // LOCAL PATH
        var out = fs.create(new Path(words[1]));
        Files.copy(java.nio.file.Path.of(words[0]), out);
        out.hflush();
        unfinished.add(out);
        return 0;
      case "mode": // PATH
        return Integer.toOctalString(fs.getFileStatus(new Path(words[0])).getPermission().toShort());
      case "owner": // PATH
        return fs.getFileStatus(new Path(words[0])).getOwner();
      case "modeUnder": // UMASK
        var masked = new Configuration(false);
        masked.set(FsPermission.UMASK_LABEL, words[0]);
        try {
          return Integer.toOctalString(FsPermission.getFileDefault().applyUMask(FsPermission.getUMask(masked)).toShort());
        } catch (IllegalArgumentException refusal) {
          return "refused";
        }
      case "setting": // FILE NAME
        var read = new Configuration(false);
        read.addResource(new Path(words[0]));
        return read.getTrimmed(words[1]);
      case "blockName": // PATH OFFSET
        return fs.getClient().getLocatedBlocks(words[0], Long.parseLong(words[1]), 1).get(0).getBlock().getBlockName();
      case "replicaCount": // PATH
        return fs.getClient().getLocatedBlocks(words[0], 0, 1).get(0).getLocations().length;
      case "erasureCode": // FOLDER
        fs.enableErasureCodingPolicy("XOR-2-1-1024k");
        fs.setErasureCodingPolicy(new Path(words[0]), "XOR-2-1-1024k");
        return 0;
      case "encrypt": // FOLDER
        fs.createEncryptionZone(new Path(words[0]), "zone");
        return 0;
      default:
        throw new IllegalArgumentException(command);
    }
  }
}
