package org.gantryris.dicom.wire.data;

import java.io.StringWriter;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** The Native DICOM Model of PS3.19 annex A, in UTF-8. Bulk data references and document type declarations are refused. */
public final class DicomXml {
    static final List<String> NAME_PARTS = List.of("FamilyName", "GivenName", "MiddleName", "NamePrefix", "NameSuffix");

    private static final String NAMESPACE = "http://dicom.nema.org/PS3.19/models/NativeDICOM";

    /** What XML 1.0 cannot hold, even escaped. */
    private static final Pattern FORBIDDEN =
            Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\x{FFFE}\\x{FFFF}\\x{D800}-\\x{DFFF}]");

    private DicomXml() {}

    public static String write(DataSet dataSet) {
        StringWriter text = new StringWriter();
        try {
            XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
            xml.writeStartDocument("UTF-8", "1.0");
            xml.writeStartElement("NativeDicomModel");
            xml.writeDefaultNamespace(NAMESPACE);
            xml.writeAttribute("xml:space", "preserve");
            write(dataSet, xml);
            xml.writeEndDocument();
            xml.close();
        } catch (XMLStreamException e) {
            throw new IllegalStateException("Writing to memory cannot fail", e);
        }
        return text.toString();
    }

    /** A data set whose (0008,0005) cannot hold its text is declared UTF-8, so that encoding it loses nothing. */
    public static DataSet read(byte[] document, DataSetLimits limits) throws MalformedDataSetException {
        limits.checkBytes(document.length);
        return new DicomXmlReader(limits).read(document);
    }

    private static void write(DataSet dataSet, XMLStreamWriter xml) throws XMLStreamException {
        for (Attribute attribute : dataSet.attributes()) {
            xml.writeStartElement("DicomAttribute");
            describe(attribute, dataSet, xml);
            if (attribute.vr().isOpaque() && !attribute.isEmpty()) {
                element("InlineBinary", Base64.getEncoder().encodeToString(attribute.bytes()), xml);
            }
            int number = 0;
            for (DataSet item : attribute.items()) {
                numbered("Item", ++number, xml);
                write(item, xml);
                xml.writeEndElement();
            }
            for (String value : attribute.strings()) {
                numbered(attribute.vr() == Vr.PN ? "PersonName" : "Value", ++number, xml);
                if (attribute.vr() == Vr.PN) {
                    name(value, xml);
                } else {
                    text(value, xml);
                }
                xml.writeEndElement();
            }
            xml.writeEndElement();
        }
    }

    /** A private attribute is named by its creator, and its tag then leaves out the block. */
    private static void describe(Attribute attribute, DataSet dataSet, XMLStreamWriter xml) throws XMLStreamException {
        int tag = attribute.tag();
        String creator = Tag.isPrivate(tag) && (tag & 0xFFFF) >= 0x1000
                ? dataSet.getString((tag & 0xFFFF0000) | ((tag >>> 8) & 0xFF))
                : null;
        xml.writeAttribute("tag", Tag.toHex(creator == null ? tag : tag & 0xFFFF00FF));
        xml.writeAttribute("vr", attribute.vr().name());
        String keyword = Dictionary.keyword(tag);
        if (keyword != null) {
            xml.writeAttribute("keyword", keyword);
        }
        if (creator != null) {
            xml.writeAttribute("privateCreator", FORBIDDEN.matcher(creator).replaceAll(" "));
        }
    }

    private static void name(String value, XMLStreamWriter xml) throws XMLStreamException {
        String[] groups = value.split("=", DicomJsonWriter.NAME_GROUPS.size());
        for (int group = 0; group < groups.length; group++) {
            if (!groups[group].isEmpty()) {
                xml.writeStartElement(DicomJsonWriter.NAME_GROUPS.get(group));
                String[] parts = groups[group].split("\\^", NAME_PARTS.size());
                for (int part = 0; part < parts.length; part++) {
                    if (!parts[part].isEmpty()) {
                        element(NAME_PARTS.get(part), parts[part], xml);
                    }
                }
                xml.writeEndElement();
            }
        }
    }

    private static void numbered(String name, int number, XMLStreamWriter xml) throws XMLStreamException {
        xml.writeStartElement(name);
        xml.writeAttribute("number", Integer.toString(number));
    }

    private static void element(String name, String value, XMLStreamWriter xml) throws XMLStreamException {
        xml.writeStartElement(name);
        text(value, xml);
        xml.writeEndElement();
    }

    /** A parser would drop a bare carriage return. */
    private static void text(String value, XMLStreamWriter xml) throws XMLStreamException {
        String[] lines = FORBIDDEN.matcher(value).replaceAll(" ").split("\r", -1);
        for (int i = 0; i < lines.length; i++) {
            if (i > 0) {
                xml.writeEntityRef("#13");
            }
            xml.writeCharacters(lines[i]);
        }
    }
}
