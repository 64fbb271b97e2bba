package org.triscan.cli.messages;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MessagesTest {
  @Test
  void timeLeftFollowsThePaceSoFar() {
    assertThat(Messages.timeLeft(0.25, 25)).isEqualTo("1:15 left, ");
    assertThat(Messages.timeLeft(0, 3)).isEmpty();
  }
}
