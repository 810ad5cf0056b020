package starling.radio.frame;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;

class HmacTaggerTest {
  private final SplittableRandom random = new SplittableRandom(1);

  private byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }

  @Test
  void theTagAndTheKeysNameEqualTheJdksAtEveryLength() throws GeneralSecurityException {
    Mac mac = Mac.getInstance("HmacSHA256");
    for (int length = Frame.TAG_BYTES; length <= 1200; length++) {
      byte[] key = bytes(32);
      byte[] frame = bytes(length + 5);
      HmacTagger tagger = new HmacTagger(List.of(key));
      tagger.tag(frame, length);
      mac.init(new SecretKeySpec(key, "HmacSHA256"));
      byte[] expected = mac.doFinal(Arrays.copyOf(frame, length - 8));
      assertArrayEquals(Arrays.copyOf(expected, 8), Arrays.copyOfRange(frame, length - 8, length));
      assertEquals(
          mac.doFinal("starling key name".getBytes(US_ASCII))[0] & 0xFF, tagger.sendingKey());
      assertTrue(tagger.verify(tagger.sendingKey(), frame, length));
    }
  }

  @Test
  void twoKeysWithOneNameAreBothTried() {
    byte[] first = bytes(32);
    HmacTagger one = new HmacTagger(List.of(first));
    byte[] second = bytes(32);
    while (new HmacTagger(List.of(second)).sendingKey() != one.sendingKey()) {
      second = bytes(32);
    }
    byte[] frame = bytes(40);
    new HmacTagger(List.of(second)).tag(frame, 40);
    assertFalse(one.verify(one.sendingKey(), frame, 40));
    assertTrue(new HmacTagger(List.of(first, second)).verify(one.sendingKey(), frame, 40));
  }

  @Test
  void keysRenewedInTheMiddleOfAFrameWaitForTheNext() {
    List<byte[]> old = List.of(bytes(32));
    List<byte[]> renewed = List.of(bytes(32));
    RenewableTagger tagger = new RenewableTagger(old);
    byte[] frame = bytes(40);
    int name = tagger.sendingKey();
    tagger.renew(renewed);
    tagger.tag(frame, 40);
    assertTrue(new HmacTagger(old).verify(name, frame, 40));
    name = tagger.sendingKey();
    tagger.tag(frame, 40);
    assertTrue(new HmacTagger(renewed).verify(name, frame, 40));
  }
}
