<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>starling</groupId>
    <artifactId>starling-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>starling-sensor-drivers</artifactId>
  <description>Chips to readings in physical units, with an emulator for each chip.</description>

  <dependencies>
    <dependency>
      <groupId>com.pi4j</groupId>
      <artifactId>pi4j-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.pi4j</groupId>
      <artifactId>pi4j-plugin-linuxfs</artifactId>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- The tests that every driver must pass, for plug-ins to run. -->
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
            <configuration>
              <includes>
                <include>starling/sensor/ChipContract*</include>
                <include>starling/sensor/MapSettings*</include>
                <include>starling/sensor/Rig*</include>
                <include>starling/sensor/Tap*</include>
                <include>starling/testkit/Allocation.class</include>
                <include>starling/testkit/Allocation$*</include>
              </includes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
