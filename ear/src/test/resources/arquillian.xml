<?xml version="1.0" encoding="UTF-8"?>
<arquillian xmlns="http://jboss.org/schema/arquillian">
  <defaultProtocol type="Servlet 5.0"/>
  <container qualifier="wildfly" default="true">
    <configuration>
      <!-- TestServer starts WildFly the way the launcher does; Arquillian only deploys. -->
      <property name="allowConnectingToRunningServer">true</property>
      <property name="jbossHome">${gantry.runtime}/wildfly</property>
      <property name="managementAddress">127.0.0.1</property>
      <property name="managementPort">${gantry.managementPort}</property>
    </configuration>
  </container>
</arquillian>
