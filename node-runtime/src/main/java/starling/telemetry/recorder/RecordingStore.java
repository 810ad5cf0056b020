package starling.telemetry.recorder;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Where a recorder's bytes go. Only the recorder's own thread calls it, so it may block. */
interface RecordingStore extends Closeable {
  /** Ends the present file, if any, and begins the next. */
  void startFile() throws IOException;

  /** Adds bytes to the present file. */
  void append(ByteBuffer... parts) throws IOException;

  /** Returns once all that was appended would survive a power cut. */
  void flush() throws IOException;
}
