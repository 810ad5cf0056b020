package starling.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;

/** Fetches a route of a node's status server. */
final class StatusClient {
  private static final int PATIENCE_MILLIS = 5000;
  private static final int MAX_ANSWER_BYTES = 1 << 20;

  private StatusClient() {}

  static String get(String address) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection) URI.create(address).toURL().openConnection(Proxy.NO_PROXY);
    connection.setConnectTimeout(PATIENCE_MILLIS);
    connection.setReadTimeout(PATIENCE_MILLIS);
    connection.setInstanceFollowRedirects(false);
    try {
      if (connection.getResponseCode() != HttpURLConnection.HTTP_OK) {
        throw new IOException("HTTP status " + connection.getResponseCode());
      }
      try (InputStream in = connection.getInputStream()) {
        return new String(in.readNBytes(MAX_ANSWER_BYTES), UTF_8);
      }
    } finally {
      connection.disconnect();
    }
  }
}
