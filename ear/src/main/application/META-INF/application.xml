<?xml version="1.0" encoding="UTF-8"?>
<application xmlns="https://jakarta.ee/xml/ns/jakartaee" version="10">
  <application-name>gantry</application-name>
  <module>
    <ejb>gantry-ejb.jar</ejb>
  </module>
  <module>
    <ejb>gantry-hl7.jar</ejb>
  </module>
  <module>
    <ejb>gantry-dicom-services.jar</ejb>
  </module>
  <module>
    <ejb>gantry-fhir.jar</ejb>
  </module>
  <module>
    <web>
      <web-uri>gantry-web.war</web-uri>
      <context-root>/</context-root>
    </web>
  </module>
  <library-directory>lib</library-directory>
</application>
