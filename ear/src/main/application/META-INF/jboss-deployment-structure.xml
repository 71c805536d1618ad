<?xml version="1.0" encoding="UTF-8"?>
<jboss-deployment-structure xmlns="urn:jboss:deployment-structure:1.3">
  <ear-subdeployments-isolated>false</ear-subdeployments-isolated>
  <deployment>
    <dependencies>
      <module name="jakarta.mail.api" export="true"/>
      <module name="org.eclipse.angus.mail" export="true" services="export" meta-inf="export"/>
      <!-- The archive has lib outside the EAR, and the launcher makes this module of it. -->
      <module name="org.gantryris.libraries" export="true" services="export" meta-inf="export" optional="true"/>
      <module name="org.hibernate" export="true"/>
      <module name="org.postgresql.jdbc" export="true"/>
    </dependencies>
  </deployment>
  <sub-deployment name="gantry-web.war">
    <exclusions>
      <!-- Unused, and it sets up Bouncy Castle, which takes half a second of each start. -->
      <module name="org.jboss.resteasy.resteasy-crypto"/>
    </exclusions>
  </sub-deployment>
</jboss-deployment-structure>
