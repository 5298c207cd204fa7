<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <!-- The parent supplies JUnit and the linters. Your own project needs only JUnit and the dependency below. -->
  <parent>
    <groupId>dev.blemu</groupId>
    <artifactId>blemu-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>blemu-junit-example</artifactId>
  <description>A Java backlight driver, tested against blemu</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.blemu</groupId>
      <artifactId>blemu-junit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
