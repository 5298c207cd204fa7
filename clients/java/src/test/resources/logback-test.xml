<?xml version="1.0" encoding="UTF-8"?>
<!-- The tests cause the server's warnings on purpose, so the console shows only errors. -->
<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <encoder>
      <pattern>%level %logger: %message%n</pattern>
    </encoder>
  </appender>
  <root level="ERROR">
    <appender-ref ref="console"/>
  </root>
</configuration>
