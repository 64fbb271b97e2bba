package org.triscan.sstv.receive;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class OthersClaimsTest {
  private final OthersClaims claims = new OthersClaims();

  @Test
  void sureClaimsGrowAndAreTakenInOrder() {
    claims.add(20, 30, false);
    claims.add(5, 12, false);
    claims.add(5, 8, false);
    assertThat(claims.firstBefore(5)).isEmpty();
    assertThat(claims.firstBefore(25)).hasValue(5);
    assertThat(claims.takeFirst()).isEqualTo(12);
    assertThat(claims.surelyCover(10)).isFalse();
    assertThat(claims.surelyCover(25)).isTrue();
  }

  @Test
  void aTentativeClaimIsNeverSkipped() {
    claims.add(5, 12, true);
    assertThat(claims.firstBefore(25)).isEmpty();
    assertThat(claims.tentativelyCover(10)).isTrue();
    claims.forgetTentativeBefore(13);
    assertThat(claims.tentativelyCover(10)).isFalse();
  }
}
