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

  <build>
    <plugins>
      <plugin>
        <!-- The server's tests send transfers with the same master as this module's. -->
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
            <configuration>
              <!-- Maven resolves test dependencies even when it skips the tests. -->
              <skip>false</skip>
              <includes>
                <include>**/Master*</include>
              </includes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
