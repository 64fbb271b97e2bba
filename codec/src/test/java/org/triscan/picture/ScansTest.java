package org.triscan.picture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScansTest {
  private static Scans.Part part(int top, double doubt, float noise, float... column) {
    ScannedPlane plane = ScannedPlane.empty(1, column.length);
    for (int y = 0; y < column.length; y++) {
      plane.known()[y][0] = column[y] >= 0;
      plane.values()[y][0] = column[y];
      plane.noise()[y][0] = noise;
    }
    double[] doubts = new double[column.length];
    Arrays.fill(doubts, doubt);
    return new Scans.Part(new Scans(List.of(plane), planes -> Picture.black(1, 1)), top, doubts);
  }

  @Test
  void eachPixelIsWeightedByTheInverseOfItsNoise() {
    ScannedPlane got =
        Scans.combined(
                List.of(
                    part(0, 1, 0.01f, 0.2f, 0.2f, -1, -1),
                    part(1, 2, 0.015f, 0.6f, 0.6f, -2, 0.9f)))
            .planes()
            .get(0);
    assertThat(Arrays.stream(got.values()).mapToDouble(row -> row[0]).toArray())
        .containsExactly(new double[] {0.2, 0.3, 0.6, -1}, within(1e-6));
    assertThat(got.noise()[1][0]).isCloseTo(0.0075f, within(1e-6f));
    assertThat(got.known()[3][0]).isFalse();
  }
}
