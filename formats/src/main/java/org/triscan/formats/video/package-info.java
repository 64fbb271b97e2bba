/** YUV4MPEG2 video. Start at {@code Y4mReader}. */
package org.triscan.formats.video;
