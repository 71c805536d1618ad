<?xml version="1.0" encoding="UTF-8"?>
<facelet-taglib xmlns="https://jakarta.ee/xml/ns/jakartaee" version="4.0">
  <namespace>gantry</namespace>
  <tag><tag-name>banner</tag-name><source>tags/banner.xhtml</source></tag>
  <tag><tag-name>cases</tag-name><source>tags/cases.xhtml</source></tag>
  <tag><tag-name>command</tag-name><source>tags/command.xhtml</source></tag>
  <tag><tag-name>days</tag-name><source>tags/days.xhtml</source></tag>
  <tag><tag-name>dialog</tag-name><source>tags/dialog.xhtml</source></tag>
  <tag><tag-name>exams</tag-name><source>tags/exams.xhtml</source></tag>
  <tag><tag-name>facts</tag-name><source>tags/facts.xhtml</source></tag>
  <tag><tag-name>history</tag-name><source>tags/history.xhtml</source></tag>
  <tag><tag-name>images</tag-name><source>tags/images.xhtml</source></tag>
  <tag><tag-name>interfaces</tag-name><source>tags/interfaces.xhtml</source></tag>
  <tag><tag-name>modalities</tag-name><source>tags/modalities.xhtml</source></tag>
  <tag><tag-name>none</tag-name><source>tags/none.xhtml</source></tag>
  <tag><tag-name>pager</tag-name><source>tags/pager.xhtml</source></tag>
  <tag><tag-name>setUp</tag-name><source>tags/set-up.xhtml</source></tag>
  <tag><tag-name>report</tag-name><source>tags/report.xhtml</source></tag>
  <tag><tag-name>status</tag-name><source>tags/status.xhtml</source></tag>
  <tag><tag-name>tab</tag-name><source>tags/tab.xhtml</source></tag>
  <tag><tag-name>viewer</tag-name><source>tags/viewer.xhtml</source></tag>
</facelet-taglib>
