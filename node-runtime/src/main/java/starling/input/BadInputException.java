package starling.input;

/** A user's mistake. The message names the cause and the fix; the command exits with status 2. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadInputException(String message) {
    super(message);
  }
}
