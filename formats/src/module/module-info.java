module org.triscan.formats {
  requires transitive org.triscan.codec;
  requires java.desktop;
  requires com.fasterxml.jackson.core;
  requires com.twelvemonkeys.imageio.core;
  requires com.twelvemonkeys.imageio.jpeg;
  requires com.twelvemonkeys.imageio.tiff;
  requires com.twelvemonkeys.imageio.webp;
  requires concentus;
  requires jlayer;
  requires jorbis;
  requires metadata.extractor;
  requires org.tukaani.xz;

  exports org.triscan.formats;
  exports org.triscan.formats.audio;
  exports org.triscan.formats.ffx;
  exports org.triscan.formats.io;
  exports org.triscan.formats.picture;
  exports org.triscan.formats.signal;
  exports org.triscan.formats.text;
  exports org.triscan.formats.video;
}
