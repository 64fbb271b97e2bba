package org.triscan.dsp.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;

class TapeTest {
  /** Each sample is its own index, at 1000 a second. */
  private static SampleSource ramp(int count) {
    float[] samples = new float[count];
    for (int i = 0; i < count; i++) {
      samples[i] = i;
    }
    return SampleSource.of(1000, Block.real(samples));
  }

  @Test
  void samplesOutsideTheSignalAreZero() {
    Tape tape = new Tape(ramp(500_000));
    assertThat(tape.read(-2, 5).re()).containsExactly(0, 0, 0, 1, 2);
    assertThat(tape.reaches(500_001)).isFalse();
    assertThat(tape.read(499_999, 2).re()).containsExactly(499_999, 0);
    assertThat(tape.readUpTo(499_998, 10).re()).containsExactly(499_998, 499_999);
  }

  @Test
  void readingWhatWasReleasedThrows() {
    Tape tape = new Tape(ramp(500_000));
    tape.release(100_001);
    assertThat(tape.read(100_001, 2).re()).containsExactly(100_001, 100_002);
    assertThatThrownBy(() -> tape.read(100_000, 2)).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aReaderFarAheadTakesNothingFromOneBehind() {
    SharedTape tape = new SharedTape(ramp(500_000));
    Cursor slow = tape.cursor(2, 1);
    Cursor fast = tape.cursor(0, 1);
    fast.moveTo(400);
    assertThat(fast.read(400_000, 1).re()).containsExactly(400_000);
    slow.moveTo(10);
    assertThat(slow.read(8000, 1).re()).containsExactly(8000);
    assertThat(tape.held()).isGreaterThan(392_000);
    slow.close();
    assertThat(tape.held()).isLessThan(40_000);
  }

  @Test
  void aCursorKeepsToTheWindowThatItDeclared() {
    SharedTape tape = new SharedTape(ramp(50_000));
    Cursor other = tape.cursor(0, 0);
    Cursor cursor = tape.cursor(2, 1);
    cursor.moveTo(10);
    cursor.moveTo(5);
    assertThat(cursor.read(8000, 3000).re()).startsWith(8000).endsWith(10_999);
    assertThatThrownBy(() -> cursor.read(7999, 1)).hasMessageContaining("looked back");
    assertThatThrownBy(() -> cursor.read(11_000, 5)).hasMessageContaining("looked ahead");
    other.moveTo(1);
    assertThatThrownBy(() -> tape.cursor(0, 0)).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aFollowedStreamGivesEverySampleAndLetsGoOfIt() {
    SharedTape tape = new SharedTape(ramp(200_000));
    Block all = tape.cursor(0, 0.5).followedFrom(7).readAll();
    assertThat(all.re()).isEqualTo(ramp(200_000).readAll().slice(7, 199_993).re());
    assertThat(tape.held()).isLessThan(2);
  }
}
