<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.blemu</groupId>
    <artifactId>blemu-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>emulator-core</artifactId>
  <description>Clock, signals, I2C bus, physics, chips, boards, faults and the bench</description>

  <dependencies>
    <dependency>
      <groupId>com.fasterxml.jackson.dataformat</groupId>
      <artifactId>jackson-dataformat-yaml</artifactId>
    </dependency>
  </dependencies>
</project>
