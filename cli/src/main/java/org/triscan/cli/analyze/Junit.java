package org.triscan.cli.analyze;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.StringWriter;
import java.util.List;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.triscan.cli.messages.Messages;
import org.triscan.signal.Text;

/** The XML report that CI systems show. */
final class Junit {
  /** How a check came out. An error is a file that could not be read. */
  enum Result {
    PASS,
    FAILURE,
    ERROR
  }

  record Check(String name, Result result, String message) {}

  private Junit() {}

  static byte[] report(List<Check> checks) {
    StringWriter text = new StringWriter();
    try {
      XMLStreamWriter out = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      out.writeStartDocument("UTF-8", "1.0");
      out.writeStartElement("testsuite");
      out.writeAttribute("name", "triscan");
      out.writeAttribute("tests", String.valueOf(checks.size()));
      // Some readers need times. True ones would make every report differ.
      out.writeAttribute("time", "0");
      for (Result result : List.of(Result.FAILURE, Result.ERROR)) {
        out.writeAttribute(
            Text.name(result) + "s",
            String.valueOf(checks.stream().filter(check -> check.result() == result).count()));
      }
      for (Check check : checks) {
        write(check, out);
      }
      out.writeEndDocument();
      out.close();
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
    return (text + "\n").getBytes(UTF_8);
  }

  private static void write(Check check, XMLStreamWriter out) throws XMLStreamException {
    out.writeCharacters("\n");
    out.writeStartElement("testcase");
    out.writeAttribute("classname", "triscan.analyze");
    out.writeAttribute("name", Messages.printable(check.name()));
    out.writeAttribute("time", "0");
    out.writeStartElement(check.result() == Result.PASS ? "system-out" : Text.name(check.result()));
    if (check.result() != Result.PASS) {
      out.writeAttribute("message", Messages.printable(check.message()));
    }
    out.writeCharacters(Messages.printable(check.message()));
    out.writeEndElement();
    out.writeEndElement();
  }
}
