package starling;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** The directions in which packages may depend on each other. */
class ArchitectureTest {
  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("starling");

  @Test
  void theFilterKnowsOnlyTheJdksArithmetic() {
    classes()
        .that()
        .resideInAPackage("starling.filter..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "starling.filter..",
            "java.lang",
            "java.lang.invoke",
            "java.lang.runtime",
            "java.util",
            "java.util.function",
            "java.util.stream",
            "org.jspecify..",
            "org.jetbrains.annotations")
        .check(SOURCE);
  }

  @Test
  void theNodeAndItsEstimatorsOwnNoClockThreadSocketOrFile() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "starling.filter..", "starling.fusion..", "starling.node..", "starling.radio.frame..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "java.io..",
            "java.net..",
            "java.nio.file..",
            "java.nio.channels..",
            "java.time..",
            "java.util.concurrent",
            "java.util.concurrent.locks",
            "org.tinylog..")
        .orShould()
        .dependOnClassesThat()
        .areAssignableTo(Thread.class)
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(SOURCE);
  }

  @Test
  void sensorsAndRadiosKnowNothingOfNodesOrOfEachOther() {
    for (String own : new String[] {"starling.sensor..", "starling.radio.."}) {
      classes()
          .that()
          .resideInAPackage(own)
          .should()
          .onlyDependOnClassesThat()
          .resideInAnyPackage(
              own,
              "java..",
              "javax.crypto..",
              "com.pi4j..",
              "com.sun.jna..",
              "org.jspecify..",
              "org.jetbrains.annotations")
          .check(SOURCE);
    }
  }

  @Test
  void noMatrixLibraryShips() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.ejml..", "org.apache.commons.math3..")
        .check(SOURCE);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("starling.(*)..").should().beFreeOfCycles().check(SOURCE);
  }
}
