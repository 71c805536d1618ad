<?xml version="1.0" encoding="UTF-8"?>
<arquillian xmlns="http://jboss.org/schema/arquillian">
  <defaultProtocol type="Servlet 5.0"/>
  <container qualifier="wildfly" default="true">
    <configuration>
      <property name="managementAddress">127.0.0.1</property>
      <property name="managementPort">${gantry.managementPort}</property>
    </configuration>
  </container>
</arquillian>
