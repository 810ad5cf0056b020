package starling.settings;

import java.util.List;

/** A document as the user gave it: the file's text, and each {@code --set} in order. */
public record Source(String text, List<String> overrides) {}
