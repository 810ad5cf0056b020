package starling.radio.frame;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import starling.radio.frame.FrameListener.Change;
import starling.testkit.Allocation;

class EncryptionTest {
  private static final String HEADER = "19d7000300007001105ef39ca6a0";
  private static final String READING = "00034035800000000000bfd0000000000000";
  private static final byte[] KEY =
      hex("000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f");

  private final Tagger tagger = SivTagger.of(List.of(KEY), Encryption.REQUIRE);

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }

  private static String siv(String key, String plaintext, String... associated) {
    AesSiv cipher = new AesSiv(hex(key));
    cipher.begin();
    for (String data : associated) {
      cipher.associate(hex(data), 0, data.length() / 2);
    }
    byte[] text = hex(plaintext);
    byte[] iv = new byte[16];
    cipher.finish(text, 0, text.length, iv);
    cipher.crypt(iv, text, 0, text.length);
    return HexFormat.of().formatHex(iv) + HexFormat.of().formatHex(text);
  }

  private static byte[] sealed(Tagger with, String payload) {
    byte[] frame = hex(HEADER + payload + "00".repeat(Frame.TAG_BYTES));
    with.tag(frame, frame.length);
    return frame;
  }

  @Test
  void givesTheVectorsOfRfc5297() {
    assertEquals(
        "85632d07c6e8f37f950acd320a2ecc9340c02b9690c4dc04daef7f6afe5c",
        siv(
            "fffefdfcfbfaf9f8f7f6f5f4f3f2f1f0f0f1f2f3f4f5f6f7f8f9fafbfcfdfeff",
            "112233445566778899aabbccddee",
            "101112131415161718191a1b1c1d1e1f2021222324252627"));
    assertEquals(
        "7bdb6e3b432667eb06f4d14bff2fbd0fcb900f2fddbe404326601965c889bf17"
            + "dba77ceb094fa663b7a3f748ba8af829ea64ad544a272e9c485b62a3fd5c0d",
        siv(
            "7f7e7d7c7b7a79787776757473727170404142434445464748494a4b4c4d4e4f",
            "7468697320697320736f6d6520706c61696e7465787420746f20656e6372797074207573696e67205349562d414553",
            "00112233445566778899aabbccddeeffdeaddadadeaddadaffeeddccbbaa99887766554433221100",
            "102030405060708090a0",
            "09f911029d74e35bd84156c5635688c0"));
  }

  /** The bytes come from OpenSSL's HMAC, AES-SIV and AES-CTR, put together as the manual says. */
  @Test
  void aFrameIsAsAnotherImplementationMakesIt() {
    assertArrayEquals(
        hex(HEADER + "141ce6703b5367458979ac3e797dce785440" + "93b86747443d73ef"),
        sealed(tagger, READING));
  }

  @Test
  void everyLengthComesBackAndNoFlippedBitDoes() {
    for (int length = 0; length <= 50; length++) {
      byte[] frame = sealed(tagger, "5a".repeat(length));
      for (int bit = 0; bit < 8 * frame.length; bit++) {
        byte[] damaged = frame.clone();
        damaged[bit / 8] ^= (byte) (1 << bit % 8);
        assertFalse(tagger.verify(0xd7, damaged, frame.length), length + " bytes, bit " + bit);
      }
      assertTrue(tagger.verify(0xd7, frame, frame.length));
      assertArrayEquals(hex("5a".repeat(length)), Arrays.copyOfRange(frame, 14, 14 + length));
    }
  }

  @Test
  void clonesThatRepeatAHeaderShareNoKeyStream() {
    byte[] one = sealed(tagger, "00".repeat(32));
    byte[] other = sealed(tagger, "00".repeat(31) + "01");
    assertFalse(Arrays.equals(one, 14, 30, other, 14, 30));
  }

  @Test
  void twoKeysWithOneNameAreBothTried() {
    SplittableRandom random = new SplittableRandom(1);
    byte[] second = new byte[32];
    do {
      random.nextBytes(second);
    } while (new HmacTagger(List.of(second)).sendingKey() != 0xd7);
    byte[] frame = sealed(SivTagger.of(List.of(second), Encryption.SEND), READING);
    assertFalse(tagger.verify(0xd7, frame, frame.length));
    assertTrue(
        SivTagger.of(List.of(KEY, second), Encryption.SEND).verify(0xd7, frame, frame.length));
  }

  @Test
  void allocatesNothing() {
    byte[] frame = sealed(tagger, READING.repeat(10));
    Runnable work =
        () -> {
          for (int i = 0; i < 100; i++) {
            assertTrue(tagger.verify(0xd7, frame, frame.length));
            tagger.tag(frame, frame.length);
          }
        };
    assertEquals(0, Allocation.warmBytes(work));
  }

  @Test
  void nodesAtNeighbouringStagesHearEachOther() {
    for (Encryption first : Encryption.values()) {
      for (Encryption second : Encryption.values()) {
        Party a = new Party(1, first);
        Party b = new Party(2, second);
        Party.meet(a, b);
        assertEquals(
            Math.abs(first.compareTo(second)) <= 1,
            b.take(a.data()) == FrameCounter.RECEIVED && a.take(b.data()) == FrameCounter.RECEIVED,
            first + " and " + second);
      }
    }
  }

  @Test
  void aNodeThatRequiresItNamesOneThatDoesNotEncrypt() {
    Party strict = new Party(1, Encryption.REQUIRE);
    Party clear = new Party(2, Encryption.OFF);
    Party.meet(strict, clear);
    byte[] open = clear.data();
    byte[] secret = strict.data();
    assertEquals(FrameCounter.UNENCRYPTED, strict.take(open));
    assertEquals(List.of(Change.UNENCRYPTED), strict.changes);
    assertEquals(open.length, secret.length);
    // The payload is a small number, whose first bytes are zeros.
    assertEquals(0, open[14] | open[15] | open[16]);
    assertNotEquals(0, secret[14] | secret[15] | secret[16]);
  }
}
