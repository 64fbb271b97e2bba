package org.triscan.picture;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A slow-scan picture as it was received, before its noise is reduced, so that several receptions
 * can be combined first.
 *
 * @param planes in the system's own colour space and sizes
 * @param developer makes the picture of such planes, with the noise that they state taken out
 */
public record Scans(List<ScannedPlane> planes, Function<List<ScannedPlane>, Picture> developer) {
  /**
   * One reception among several.
   *
   * @param top the row of the whole picture that is its first
   * @param doubt for each of its rows, how many times its stated noise that row counts for
   */
  public record Part(Scans scans, int top, double[] doubt) {}

  public Picture develop() {
    return developer.apply(planes);
  }

  /**
   * Each pixel is the mean of those that came, weighted by the inverse of their noise
   * (maximal-ratio combining). Where none came, it is the first part's fill.
   */
  public static Scans combined(List<Part> parts) {
    Scans first = parts.get(0).scans;
    return new Scans(
        IntStream.range(0, first.planes.size()).mapToObj(plane -> combined(parts, plane)).toList(),
        first.developer);
  }

  private static ScannedPlane combined(List<Part> parts, int plane) {
    ScannedPlane first = parts.get(0).scans.planes.get(plane);
    int width = first.values()[0].length;
    ScannedPlane out = ScannedPlane.empty(width, first.values().length);
    for (int y = 0; y < out.values().length; y++) {
      double[] sum = new double[width];
      double[] weight = new double[width];
      for (Part part : parts) {
        add(part, plane, y, sum, weight);
      }
      for (int x = 0; x < width; x++) {
        out.known()[y][x] = weight[x] > 0;
        out.values()[y][x] = weight[x] > 0 ? (float) (sum[x] / weight[x]) : first.values()[y][x];
        out.noise()[y][x] = weight[x] > 0 ? (float) (1 / weight[x]) : first.noise()[y][x];
      }
    }
    return out;
  }

  private static void add(Part part, int plane, int y, double[] sum, double[] weight) {
    ScannedPlane scan = part.scans.planes.get(plane);
    int rowsApart = Math.round((float) part.doubt.length / scan.values().length);
    int row = y - Math.floorDiv(part.top, rowsApart);
    for (int x = 0; row >= 0 && row < scan.values().length && x < sum.length; x++) {
      double own =
          scan.known()[row][x]
              ? 1
                  / (part.doubt[Math.min(row * rowsApart, part.doubt.length - 1)]
                      * (scan.noise()[row][x] + 1e-12))
              : 0;
      sum[x] += own * scan.values()[row][x];
      weight[x] += own;
    }
  }
}
