package starling.provision;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.UUID;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.jspecify.annotations.Nullable;
import starling.input.BadInputException;

/** A Wi-Fi network, as a NetworkManager keyfile: see nm-settings-keyfile(5). */
public final class Wifi {
  private static final int LONGEST_NAME_BYTES = 32;
  private static final int WPA_ITERATIONS = 4096;
  private static final int WPA_KEY_BITS = 256;

  private final byte[] name;
  private final @Nullable String key;
  private final boolean hidden;

  /** A network with a WPA2 password, or an open one if that is null. */
  public Wifi(String name, @Nullable String password, boolean hidden) {
    this.name = name.getBytes(UTF_8);
    if (name.contains("\uFFFD")) {
      throw new BadInputException(
          "the --wifi name was garbled on its way in; set LC_ALL=C.UTF-8 and try again");
    }
    if (name.isEmpty() || this.name.length > LONGEST_NAME_BYTES) {
      throw new BadInputException("the --wifi name must be 1 to 32 bytes long");
    }
    this.key = password == null ? null : derive(password);
    this.hidden = hidden;
  }

  /** The key that WPA2 makes of a password, so that the password itself is never on the card. */
  private String derive(String password) {
    if (password.matches("\\p{XDigit}{64}")) {
      return password;
    }
    int bytes = password.getBytes(UTF_8).length;
    if (bytes < 8 || bytes > 63 || password.chars().anyMatch(Character::isISOControl)) {
      throw new BadInputException(
          "the Wi-Fi password must be one line of 8 to 63 characters, or 64 hex digits");
    }
    try {
      PBEKeySpec recipe =
          new PBEKeySpec(password.toCharArray(), name, WPA_ITERATIONS, WPA_KEY_BITS);
      SecretKeyFactory factory = SecretKeyFactory.getInstance("PBKDF2WithHmacSHA1");
      return HexFormat.of().formatHex(factory.generateSecret(recipe).getEncoded());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK has PBKDF2", e);
    }
  }

  /** The name goes as a list of bytes, the one form in which no character means anything. */
  String keyfile() {
    StringBuilder bytes = new StringBuilder();
    for (byte each : name) {
      bytes.append(Byte.toUnsignedInt(each)).append(';');
    }
    String security = key == null ? "" : "\n[wifi-security]\nkey-mgmt=wpa-psk\npsk=" + key + "\n";
    return """
        [connection]
        id=starling
        uuid=%s
        type=wifi
        autoconnect-priority=1
        autoconnect-retries=0

        [wifi]
        mode=infrastructure
        ssid=%s
        hidden=%s
        powersave=2
        %s
        [ipv4]
        method=auto

        [ipv6]
        method=auto
        """
        .formatted(UUID.nameUUIDFromBytes(name), bytes, hidden, security);
  }
}
