package starling.host;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.radio.frame.Frame;

/** A folder in the place of the next state file makes every save fail, even for root. */
class StateStoreTest {
  @TempDir Path folder;

  private int boot() throws IOException {
    try (StateStore state = StateStore.open(folder, 1)) {
      assertTrue(state.safeToSend(), state.problem());
      return state.boot();
    }
  }

  @Test
  void aBootThatCannotBeStoredSendsOnlyOnceItIs() throws IOException {
    int first = boot();
    Path obstacle = Files.createDirectory(folder.resolve("node-1.state.new"));
    try (StateStore state = StateStore.open(folder, 1)) {
      assertFalse(state.safeToSend());
      assertTrue(state.problem().startsWith("listening only"), state.problem());
      Files.delete(obstacle);
      state.save();
      assertTrue(state.safeToSend());
      assertEquals("", state.problem());
      assertEquals((first + 1) % Frame.BOOTS, state.boot());
    }
    assertEquals((first + 2) % Frame.BOOTS, boot());
  }

  @Test
  void aLaterFailureWarnsButDoesNotSilenceTheNode() throws IOException {
    try (StateStore state = StateStore.open(folder, 1)) {
      Files.createDirectory(folder.resolve("node-1.state.new"));
      state.memory("baseline", 1).set(0, 5);
      state.save();
      assertTrue(state.safeToSend());
      assertTrue(state.problem().startsWith("the state cannot be saved"), state.problem());
    }
  }

  @Test
  void aSaveCutAtAnyByteLeavesTheCountIntact() throws IOException {
    int first = boot();
    byte[] whole = Files.readAllBytes(folder.resolve("node-1.state"));
    for (int length = 0; length <= whole.length; length++) {
      Files.write(folder.resolve("node-1.state.new"), Arrays.copyOf(whole, length));
      assertEquals((first + 1 + length) % Frame.BOOTS, boot());
    }
  }

  @Test
  void aDamagedFileIsKeptAndTheNodeStarts() throws IOException {
    Files.writeString(folder.resolve("node-1.state"), "starling-state 1\nboot 4");
    boot();
    assertEquals(
        "starling-state 1\nboot 4", Files.readString(folder.resolve("node-1.state.damaged")));
  }

  @Test
  void aSecondProcessOfOneNodeIsRefused() throws IOException {
    try (StateStore state = StateStore.open(folder, 1)) {
      IOException refusal = assertThrows(IOException.class, () -> StateStore.open(folder, 1));
      assertTrue(refusal.getMessage().contains("already running"));
      assertTrue(state.safeToSend());
    }
  }
}
