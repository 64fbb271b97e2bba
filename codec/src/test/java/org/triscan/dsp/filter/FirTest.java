package org.triscan.dsp.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.triscan.Waves;
import org.triscan.dsp.Block;
import org.triscan.dsp.Slope;

class FirTest {
  @Test
  void anEdgeIsARaisedCosine() {
    Slope edge = new Slope(100, 400);
    assertThat(DoubleStream.of(0, 100, 200, 250, 400, 900).map(edge::at).toArray())
        .containsExactly(new double[] {1, 1, 0.75, 0.5, 0, 0}, within(1e-8));
    assertThat(new Slope(400, 100).at(200)).isCloseTo(0.25, within(1e-8));
    assertThat(edge.lowPass(-200)).isCloseTo(0.75, within(1e-8));
    assertThat(edge.vestigial(-200)).isCloseTo(0.75, within(1e-8));
    assertThat(edge.vestigial(200)).isCloseTo(1.25, within(1e-8));
    assertThat(Slope.corner(300, 400).at(300)).isCloseTo(Math.sqrt(0.5), within(1e-8));
  }

  @Test
  void filtersFollowTheirEdgeAsCloselyAsTheyPromise() {
    Slope edge = new Slope(1000, 1500);
    Fir full = Fir.lowPass(edge, 8000);
    Fir brief = Fir.sending(edge::lowPass, edge, 8000);
    assertThat(List.of(full.reach(), brief.reach())).containsExactly(40, 24);
    for (int hz = 0; hz <= 4000; hz += 50) {
      assertThat(full.gain(hz / 8000.0)).isCloseTo(edge.at(hz), within(0.015));
      assertThat(brief.gain(hz / 8000.0)).isCloseTo(edge.at(hz), within(0.045));
    }
  }

  @Test
  void cuttingTheResponseShortKeepsTheLevel() {
    assertThat(Fir.of(hz -> 2 * new Slope(100, 200).lowPass(hz), 8000, 5).gain(0))
        .isCloseTo(2, within(1e-6));
  }

  @Test
  void aPairOfFiltersKeepsOneSideband() {
    DoubleUnaryOperator upper = hz -> 2 * new Slope(500, 1200).lowPass(hz - 2000);
    float[] cosine = Waves.tone(400, false, 1900 / 8000.0).re();
    Fir quadrature = Fir.quadratureOf(upper, 8000, 40);
    Block got = Block.iq(Fir.of(upper, 8000, 40).apply(cosine), quadrature.apply(cosine));
    assertThat(Waves.worst(got, Waves.tone(400, true, 1900 / 8000.0), 40)).isLessThan(0.01);
  }

  @Test
  void outputsLieWhereTheirInputsDo() {
    Fir filter = new Fir(new float[] {1, 10, 100});
    assertThat(filter.apply(new float[] {1, 2, 3})).containsExactly(210, 321, 32);
    assertThat(filter.negated().taps()).containsExactly(-1, -10, -100);
  }
}
