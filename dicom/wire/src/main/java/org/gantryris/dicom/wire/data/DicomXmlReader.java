package org.gantryris.dicom.wire.data;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads one document of the Native DICOM Model. */
final class DicomXmlReader {
    private final DataSetLimits limits;
    private int elements;
    private int depth;

    DicomXmlReader(DataSetLimits limits) {
        this.limits = limits;
    }

    DataSet read(byte[] document) throws MalformedDataSetException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try {
            XMLStreamReader xml = factory.createXMLStreamReader(new ByteArrayInputStream(document));
            xml.nextTag();
            require(xml, "NativeDicomModel");
            DataSet dataSet = attributes(xml);
            return dataSet.characterSet().canEncode(dataSet)
                    ? dataSet
                    : dataSet.setCharacterSet(SpecificCharacterSet.UNICODE);
        } catch (XMLStreamException e) {
            throw new MalformedDataSetException("The text is not well-formed XML without a document type"
                    + (e.getLocation() == null
                            ? ""
                            : ", at line " + e.getLocation().getLineNumber()));
        } catch (IllegalArgumentException e) {
            throw new MalformedDataSetException("An attribute has no valid tag, VR or value");
        }
    }

    private DataSet attributes(XMLStreamReader xml) throws XMLStreamException, MalformedDataSetException {
        DataSet dataSet = new DataSet();
        while (hasChild(xml)) {
            require(xml, "DicomAttribute");
            limits.checkElements(++elements);
            int tag = tag(xml, dataSet);
            String vr = xml.getAttributeValue(null, "vr");
            attribute(xml, dataSet, tag, vr == null ? Dictionary.vr(tag) : Vr.valueOf(vr));
        }
        return dataSet;
    }

    /** A private attribute goes into its creator's block, which is reserved if need be. */
    private static int tag(XMLStreamReader xml, DataSet dataSet) throws MalformedDataSetException {
        int tag = HexFormat.fromHexDigits(requireNonNullElse(xml.getAttributeValue(null, "tag"), "none"));
        String creator = xml.getAttributeValue(null, "privateCreator");
        if (creator == null || !Tag.isPrivate(tag)) {
            return tag;
        }
        int group = tag & 0xFFFF0000;
        int block = IntStream.rangeClosed(0x10, 0xFF)
                .filter(each -> creator.equals(dataSet.getString(group | each)))
                .findFirst()
                .orElseGet(() -> IntStream.rangeClosed(0x10, 0xFF)
                        .filter(each -> !dataSet.contains(group | each))
                        .findFirst()
                        .orElse(0));
        if (block == 0) {
            throw new MalformedDataSetException("A group has too many private creators");
        }
        dataSet.setString(group | block, Vr.LO, creator);
        return group | (block << 8) | (tag & 0xFF);
    }

    private void attribute(XMLStreamReader xml, DataSet dataSet, int tag, Vr vr)
            throws XMLStreamException, MalformedDataSetException {
        List<String> values = new ArrayList<>();
        dataSet.setEmpty(tag, vr);
        while (hasChild(xml)) {
            limits.checkElements(++elements);
            require(xml, vr == Vr.SQ ? "Item" : vr == Vr.PN ? "PersonName" : vr.isOpaque() ? "InlineBinary" : "Value");
            if (vr == Vr.SQ) {
                limits.checkDepth(++depth);
                dataSet.addItem(tag, attributes(xml));
                depth--;
            } else if (vr.isOpaque()) {
                dataSet.setBytes(tag, vr, Base64.getMimeDecoder().decode(xml.getElementText()));
            } else {
                values.add(vr == Vr.PN ? name(xml) : xml.getElementText());
            }
        }
        if (!values.isEmpty()) {
            dataSet.setString(tag, vr, String.join("\\", values));
        }
    }

    private static String name(XMLStreamReader xml) throws XMLStreamException, MalformedDataSetException {
        String[] groups = {"", "", ""};
        while (hasChild(xml)) {
            int group = index(xml, DicomJsonWriter.NAME_GROUPS);
            String[] parts = {"", "", "", "", ""};
            while (hasChild(xml)) {
                int part = index(xml, DicomXml.NAME_PARTS);
                parts[part] = xml.getElementText();
            }
            groups[group] = String.join("^", parts).replaceFirst("\\^+$", "");
        }
        return String.join("=", groups).replaceFirst("=+$", "");
    }

    private static boolean hasChild(XMLStreamReader xml) throws XMLStreamException {
        return xml.nextTag() == XMLStreamConstants.START_ELEMENT;
    }

    private static void require(XMLStreamReader xml, String name) throws MalformedDataSetException {
        index(xml, List.of(name));
    }

    private static int index(XMLStreamReader xml, List<String> names) throws MalformedDataSetException {
        if (!names.contains(xml.getLocalName())) {
            throw new MalformedDataSetException("Expected %s at line %s"
                    .formatted(String.join(" or ", names), xml.getLocation().getLineNumber()));
        }
        return names.indexOf(xml.getLocalName());
    }
}
