import java.nio.file.Path;
import org.triscan.Decoder;
import org.triscan.formats.MediaFiles;

/** Saves a recording's first picture under its mode's name: Receive RECORDING */
public class Receive {
  public static void main(String[] args) {
    var first = MediaFiles.decode(new Decoder(), Path.of(args[0])).get(0);
    MediaFiles.writePicture(first, Path.of(first.mode().name() + ".png"));
  }
}
