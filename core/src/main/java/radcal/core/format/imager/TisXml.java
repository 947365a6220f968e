package radcal.core.format.imager;

import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Text;
import radcal.core.format.InputFile;
import radcal.core.format.table.Dates;
import radcal.core.format.table.Decoded;

/** The text of a SDGSAT-1 calib.xml or meta.xml, by path. No DTD is read and no entity resolved. */
public final class TisXml {
    private final InputFile file;
    private final List<Map.Entry<String, String>> leaves = new ArrayList<>();

    private TisXml(InputFile file) {
        this.file = file;
    }

    /** Reads UTF-8, UTF-16 or GBK, whatever the declaration says. */
    public static TisXml read(InputFile file) {
        return file.reading(() -> {
            file.inventory().format("XML", List.of());
            TisXml xml = new TisXml(file);
            try {
                xml.parse(Decoded.of(file.bytes(Limit.DOCUMENT_BYTES))
                        .text()
                        .strip()
                        .replaceFirst("^<\\?xml[^>]*>", ""));
            } catch (XMLStreamException e) {
                throw InputException.of(
                                "the XML is not well formed ({}). Upload the file as delivered.",
                                Text.quote(String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "")))
                        .because(e)
                        .at(
                                e.getLocation() == null
                                        ? ""
                                        : "line " + e.getLocation().getLineNumber());
            }
            return xml;
        });
    }

    private void parse(String text) throws XMLStreamException {
        if (text.contains("<!DOCTYPE")) {
            throw InputException.of(
                    "the XML has a DOCTYPE, and entities are never resolved. Upload the file as delivered.");
        }
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        XMLStreamReader reader = factory.createXMLStreamReader(new StringReader(text));
        Deque<String> path = new ArrayDeque<>();
        StringBuilder content = new StringBuilder();
        while (reader.hasNext()) {
            reader.next();
            if (reader.isStartElement()) {
                path.addLast(reader.getLocalName().toUpperCase(Locale.ROOT));
                Limit.NESTING.check(path.size());
                content.setLength(0);
            } else if (reader.isCharacters()) {
                content.append(reader.getText());
            } else if (reader.isEndElement()) {
                if (!content.toString().isBlank()) {
                    leaves.add(Map.entry(
                            "/" + String.join("/", path), content.toString().strip()));
                }
                Limit.VARIABLES.check(leaves.size());
                content.setLength(0);
                path.removeLast();
            }
        }
    }

    private List<String> values(String pattern) {
        return leaves.stream()
                .filter(leaf -> leaf.getKey().matches(pattern))
                .map(Map.Entry::getValue)
                .distinct()
                .toList();
    }

    /** A band's gain and bias, from the TIS block alone: the other sensors use the same names. */
    public double[] calibration(int band) {
        return Stream.of("GAIN", "BIAS")
                .mapToDouble(term -> number(one(
                        ".*/TIS[^/]*/(.*/)?RADIANCE_" + term + "_BAND_" + band,
                        "RADIANCE_" + term + "_BAND_" + band + " under TIS")))
                .toArray();
    }

    /** The scene's middle time, as written, in seconds since 1970. */
    public double time() {
        return file.reading(() -> values(".*/CENTERTIME").isEmpty()
                ? (Dates.of(one(".*/STARTTIME", "CenterTime or StartTime")) + Dates.of(one(".*/ENDTIME", "EndTime")))
                        / 2
                : Dates.of(one(".*/CENTERTIME", "CenterTime")));
    }

    /** The satellite's roll, degrees; 0 if not given. */
    public double roll() {
        List<String> stated = values(".*/ROLLSATELLITEANGLE");
        if (stated.isEmpty()) {
            file.inventory().assume("No roll angle is stated, so the scene is taken as seen from straight above.");
        }
        return stated.isEmpty() ? 0 : number(stated.get(0));
    }

    private String one(String pattern, String what) {
        List<String> found = values(pattern);
        if (found.size() != 1) {
            throw InputException.of(
                            "one value of {} is expected and there are {}; the file has {}. This layout is not recognised.",
                            what,
                            found.size(),
                            leaves.stream()
                                    .map(leaf -> Text.quote(leaf.getKey()))
                                    .distinct()
                                    .toList())
                    .in(file.name());
        }
        return found.get(0);
    }

    private double number(String text) {
        if (!text.matches("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d\\d?)?")) {
            throw InputException.of("{} is not a number. Upload the file as delivered.", Text.quote(text))
                    .in(file.name());
        }
        return Double.parseDouble(text);
    }
}
