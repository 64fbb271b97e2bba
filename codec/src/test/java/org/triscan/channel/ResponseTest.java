package org.triscan.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Convolver;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Stats;

class ResponseTest {
  private static final double RATE_HZ = 8000;

  /** The impulse response, as a stream gives it. */
  private static Block impulse(Response response) {
    Convolver convolver = new Convolver(1 << 14, 1 << 12, Workers.NONE);
    Block click = Block.allocate(20_000, true);
    click.re()[8000] = 1;
    Block table = response.table(convolver, new Response.Setting(RATE_HZ, 1000, 0), new Random(1));
    return convolver.stream(SampleSource.of(RATE_HZ, click), table).readAll().slice(4000, 16_000);
  }

  private static double db(Block impulse, double hz) {
    return Stats.db(Fft.of(impulse, 16_000).power((int) (2 * hz)));
  }

  @Test
  void anEchoHasItsDelayAndGain() {
    Block taps = impulse(new Response.Echo(2, 0.6));
    assertThat(taps.re()[4016] / taps.re()[4000]).isCloseTo(0.6f, within(1e-4f));
  }

  @Test
  void aRoomHasItsLevelAndDecay() {
    Block taps = impulse(new Response.Room(0.4, 3));
    assertThat(Stats.db(taps.slice(4001, 4000).meanPower() * 4000 / taps.power(4000)))
        .isCloseTo(3, within(0.01));
    assertThat(Stats.db(taps.slice(4100, 800).meanPower() / taps.slice(5700, 800).meanPower()))
        .isCloseTo(30, within(1.5));
  }

  @Test
  void aTiltAndAPassbandHaveTheirSlopes() {
    assertThat(db(impulse(new Response.Tilt(-6)), 1000)).isCloseTo(0, within(0.05));
    assertThat(db(impulse(new Response.Tilt(-6)), 2000)).isCloseTo(-6, within(0.1));
    assertThat(db(impulse(new Response.Passband(300, 1500)), 300)).isCloseTo(-3, within(0.1));
    assertThat(db(impulse(new Response.Passband(300, 1500)), 3000)).isCloseTo(-24.1, within(0.1));
  }
}
