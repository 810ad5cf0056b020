package starling.input;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;

/** Puts I/O failures into words; the JDK often gives only the file's name. */
public final class IoErrors {
  private IoErrors() {}

  /** The cause, with the file that it concerns. */
  public static String describe(IOException failure) {
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof AccessDeniedException) {
      return message + ": permission denied";
    }
    if (failure instanceof NoSuchFileException) {
      return message + ": no such file or folder";
    }
    return failure instanceof FileAlreadyExistsException ? message + " is in the way" : message;
  }
}
