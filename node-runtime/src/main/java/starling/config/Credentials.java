package starling.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.List;
import java.util.stream.Collectors;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.jspecify.annotations.Nullable;
import starling.input.BadInputException;
import starling.table.TextFiles;

/** The password and the certificates that the [mqtt] table names. No message shows the password. */
public final class Credentials {
  private static final int DER_SEQUENCE = 0x30;

  private final String username;
  private final @Nullable String password;
  private final @Nullable SSLSocketFactory sockets;

  /** Reads the files, or throws a {@link BadInputException}. */
  public Credentials(MqttConfig config) {
    username = config.username();
    password = config.passwordFile() == null ? null : password(config.passwordFile());
    sockets = config.caFile() == null ? null : trusting(config.caFile());
  }

  /** Throws a {@link BadInputException} if the files cannot be used. */
  public static void check(MqttConfig config) {
    new Credentials(config).applyTo(new MqttConnectOptions());
  }

  private static String password(Path file) {
    List<String> lines = TextFiles.read(file).lines().filter(line -> !line.isBlank()).toList();
    if (lines.size() != 1) {
      throw new BadInputException(file + " must hold the MQTT password alone, on one line");
    }
    return lines.get(0);
  }

  private static SSLSocketFactory trusting(Path file) {
    try (InputStream in = certificates(file)) {
      KeyStore roots = KeyStore.getInstance(KeyStore.getDefaultType());
      roots.load(null, null);
      for (Certificate root : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        roots.setCertificateEntry("root" + roots.size(), root);
      }
      if (roots.size() == 0) {
        throw new CertificateException("it is empty");
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(roots);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context.getSocketFactory();
    } catch (IOException e) {
      throw TextFiles.unreadable(file, file.toString(), e);
    } catch (GeneralSecurityException e) {
      throw new BadInputException(
          file + " must hold the broker's CA certificate, as PEM or DER: " + e.getMessage());
    }
  }

  /** PEM is text, which an editor may have saved with a byte-order mark, or as UTF-16. */
  private static InputStream certificates(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      if (in.read() == DER_SEQUENCE) {
        return Files.newInputStream(file);
      }
    }
    String pem = TextFiles.read(file).lines().map(String::strip).collect(Collectors.joining("\n"));
    return new ByteArrayInputStream(pem.getBytes(UTF_8));
  }

  /** Puts them into a connection's options. */
  public void applyTo(MqttConnectOptions options) {
    if (!username.isEmpty()) {
      options.setUserName(username);
    }
    if (password != null) {
      options.setPassword(password.toCharArray());
    }
    if (sockets != null) {
      options.setSocketFactory(sockets);
    }
    options.setHttpsHostnameVerificationEnabled(true);
  }
}
