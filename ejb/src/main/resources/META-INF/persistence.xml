<?xml version="1.0" encoding="UTF-8"?>
<persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.0">
  <persistence-unit name="gantry">
    <jta-data-source>java:jboss/datasources/Gantry</jta-data-source>
    <shared-cache-mode>NONE</shared-cache-mode>
    <validation-mode>NONE</validation-mode>
    <properties>
      <property name="hibernate.hbm2ddl.auto" value="validate"/>
      <property name="hibernate.physical_naming_strategy"
                value="org.hibernate.boot.model.naming.CamelCaseToUnderscoresNamingStrategy"/>
      <!-- An insert then returns its key alone, and not the whole row. -->
      <property name="hibernate.jdbc.use_get_generated_keys" value="false"/>
      <property name="hibernate.jdbc.mutation.executor" value="org.gantryris.store.QueuedInserts"/>
      <property name="hibernate.default_batch_fetch_size" value="50"/>
      <!-- Neither is used, and each takes time at every start. -->
      <property name="hibernate.integration.envers.enabled" value="false"/>
      <property name="hibernate.xml_mapping_enabled" value="false"/>
      <property name="jboss.as.jpa.classtransformer" value="false"/>
    </properties>
  </persistence-unit>
</persistence>
