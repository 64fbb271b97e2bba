package org.triscan.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("org.triscan");

  @Test
  void importsRunOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("cli")
        .definedBy("org.triscan.cli..")
        .layer("formats")
        .definedBy("org.triscan.formats..")
        .layer("doors")
        .definedBy("org.triscan", "org.triscan.measure", "org.triscan.channel")
        .layer("systems")
        .definedBy(
            "org.triscan.fastfax..", "org.triscan.sstv..", "org.triscan.tv..", "org.triscan.wefax")
        .layer("radio")
        .definedBy("org.triscan.radio", "org.triscan.receive", "org.triscan.system")
        .layer("base")
        .definedBy(
            "org.triscan.signal",
            "org.triscan.modem",
            "org.triscan.picture",
            "org.triscan.color",
            "org.triscan.dsp..")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("formats")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("base")
        .mayNotAccessAnyLayer()
        .whereLayer("radio")
        .mayOnlyAccessLayers("base")
        .whereLayer("systems")
        .mayOnlyAccessLayers("radio", "base")
        .check(CLASSES);
    slices().matching("org.triscan.(*)..").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void theCodecTouchesNoFilesAndNothingUsesJavaIoFile() {
    noClasses()
        .that()
        .resideOutsideOfPackages("org.triscan.cli..", "org.triscan.formats..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.nio.file..", "java.io..", "picocli..")
        .check(CLASSES);
    noClasses()
        .should()
        .callConstructorWhere(
            com.tngtech.archunit.core.domain.JavaCall.Predicates.target(
                com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner(
                    com.tngtech.archunit.core.domain.JavaClass.Predicates.type(
                        java.io.File.class))))
        .check(CLASSES);
  }
}
