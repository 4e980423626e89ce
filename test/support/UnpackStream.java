import java.io.OutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** Prints the name and size of each entry of the archive on standard input. ZipInputStream checks each CRC. */
public class UnpackStream {
  public static void main(String[] args) throws Exception {
    ZipInputStream archive = new ZipInputStream(System.in);
    for (ZipEntry entry; (entry = archive.getNextEntry()) != null; ) {
      System.out.println(entry.getName() + " " + archive.transferTo(OutputStream.nullOutputStream()));
    }
  }
}
