package io.gaintrack.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;

/** A page read by the JDK's XML parser, which rejects any stray markup. */
record Parsed(Document document) {
  static Parsed of(String html) throws Exception {
    return new Parsed(
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(html.getBytes(UTF_8))));
  }

  List<String> texts(String xpath) throws Exception {
    NodeList nodes =
        (NodeList)
            XPathFactory.newInstance().newXPath().evaluate(xpath, document, XPathConstants.NODESET);
    return IntStream.range(0, nodes.getLength())
        .mapToObj(i -> nodes.item(i).getTextContent())
        .toList();
  }

  /** The values that a reader would take from a path, going by the plot's labelled grid lines. */
  List<Double> readOff(String description, String pathPredicate) throws Exception {
    String plot = "(//svg[@aria-label='" + description + "'])[1]";
    String gridLines = plot + "/path[@stroke='#e6e9ed']";
    List<String> labels = texts(gridLines + "/following-sibling::text[1]");
    List<Double> heights = heights(String.join("", texts(gridLines + "/@d")));
    double low = number(labels.getFirst());
    double slope = (number(labels.getLast()) - low) / (heights.getLast() - heights.getFirst());
    double top = Double.parseDouble(texts(plot + "/svg/@y").getFirst());
    return heights(String.join("", texts(plot + "/svg/path[" + pathPredicate + "]/@d"))).stream()
        .map(height -> low + slope * (top + height - heights.getFirst()))
        .toList();
  }

  private static List<Double> heights(String path) {
    List<Double> heights = new ArrayList<>();
    Pattern.compile("[ML]\\S+ (-?[\\d.]+)")
        .matcher(path)
        .results()
        .forEach(match -> heights.add(Double.valueOf(match.group(1))));
    return heights;
  }

  private static double number(String label) {
    return Double.parseDouble(label.replace(",", "").replace('−', '-'));
  }
}
