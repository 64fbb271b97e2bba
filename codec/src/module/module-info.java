module org.triscan.codec {
  requires JTransforms;
  requires transitive java.desktop;

  exports org.triscan;
  exports org.triscan.channel;
  exports org.triscan.color;
  exports org.triscan.dsp;
  exports org.triscan.dsp.filter;
  exports org.triscan.dsp.kernel;
  exports org.triscan.dsp.math;
  exports org.triscan.dsp.stream;
  exports org.triscan.fastfax;
  exports org.triscan.fastfax.send;
  exports org.triscan.measure;
  exports org.triscan.modem;
  exports org.triscan.picture;
  exports org.triscan.radio;
  exports org.triscan.signal;
  exports org.triscan.sstv;
  exports org.triscan.sstv.send;
  exports org.triscan.system;
  exports org.triscan.tv;
  exports org.triscan.tv.color;
  exports org.triscan.tv.raster;
  exports org.triscan.tv.receive.track;
  exports org.triscan.tv.rf;
  exports org.triscan.tv.send;
  exports org.triscan.tv.sound;
  exports org.triscan.wefax;
}
