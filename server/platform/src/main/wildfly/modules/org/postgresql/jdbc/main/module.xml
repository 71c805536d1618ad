<?xml version="1.0" encoding="UTF-8"?>
<!-- Hibernate looks for the driver's classes under this module name. -->
<module xmlns="urn:jboss:module:1.9" name="org.postgresql.jdbc">
  <resources>
    <resource-root path="postgresql.jar"/>
  </resources>
  <dependencies>
    <module name="java.se"/>
    <module name="jakarta.transaction.api"/>
  </dependencies>
</module>
