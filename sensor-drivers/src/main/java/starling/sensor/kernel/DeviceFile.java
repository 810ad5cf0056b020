package starling.sensor.kernel;

import com.sun.jna.Native;
import com.sun.jna.Pointer;

/** An open character device. Its calls make no garbage. */
final class DeviceFile implements AutoCloseable {
  static final int NO_SUCH_FILE = 2;
  static final int BUSY = 16;
  private static final int NOT_PERMITTED = 1;
  private static final int NO_ACCESS = 13;
  private static final int READ_WRITE_CLOSE_ON_EXEC = 0x2 | 0x80000;

  private int descriptor;
  private int error;

  /** Takes over a descriptor that the kernel has handed out. */
  DeviceFile(int descriptor) {
    this.descriptor = descriptor;
  }

  /** Opens a device; see {@link #isOpen}. */
  static DeviceFile open(String path) throws DeviceException {
    try {
      DeviceFile file = new DeviceFile(Libc.open(path, READ_WRITE_CLOSE_ON_EXEC));
      file.error = file.isOpen() ? 0 : Native.getLastError();
      return file;
    } catch (LinkageError e) {
      throw new DeviceException(
          "the C library cannot be called: this needs Linux, and a cache folder or java.io.tmpdir"
              + " that is writable and allows execution. Without a Pi, use --emulate");
    }
  }

  /** An ioctl's request is an unsigned long, which is as wide as a pointer on either system. */
  static Pointer request(int code) {
    return new Pointer(Integer.toUnsignedLong(code));
  }

  boolean isOpen() {
    return descriptor >= 0;
  }

  /** The ioctl's result, which is negative if it failed. */
  int control(Pointer request, Pointer argument) {
    int result = Libc.ioctl(descriptor, request, argument);
    error = result < 0 ? Native.getLastError() : 0;
    return result;
  }

  /** The errno of the last call, or 0. */
  int error() {
    return error;
  }

  boolean isForbidden() {
    return error == NO_ACCESS || error == NOT_PERMITTED;
  }

  String describeError() {
    return Libc.strerror(error);
  }

  @Override
  public void close() {
    if (isOpen()) {
      Libc.close(descriptor);
      descriptor = -1;
    }
  }

  /** Direct mapping, the one way through JNA that makes no garbage. */
  private static final class Libc {
    static {
      Native.register(Libc.class, "c");
    }

    static native int open(String path, int flags);

    static native int ioctl(int descriptor, Pointer request, Pointer argument);

    static native int close(int descriptor);

    static native String strerror(int error);
  }
}
