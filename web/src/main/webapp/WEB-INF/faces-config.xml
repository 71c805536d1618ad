<?xml version="1.0" encoding="UTF-8"?>
<faces-config xmlns="https://jakarta.ee/xml/ns/jakartaee" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="4.0"
    xsi:schemaLocation="https://jakarta.ee/xml/ns/jakartaee https://jakarta.ee/xml/ns/jakartaee/web-facesconfig_4_0.xsd">
  <application>
    <el-resolver>org.gantryris.web.faces.RecordResolver</el-resolver>
    <view-handler>org.gantryris.web.faces.KeepQuery</view-handler>
    <locale-config>
      <default-locale>en</default-locale>
    </locale-config>
  </application>
  <factory>
    <exception-handler-factory>org.gantryris.web.faces.PageFailures</exception-handler-factory>
  </factory>
</faces-config>
