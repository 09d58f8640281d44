package io.gaintrack.internal.io;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as instruments, weather services and statistics offices write them. */
class ExportsTest {
  private static final double[] Y = {2.5, 4.25, 6.5, 8.75};

  /** Each template has x and y for the cells of a row, which stands between braces. */
  private static String fill(String template) {
    int open = template.indexOf('{');
    int close = template.indexOf('}');
    var rows = new StringBuilder();
    for (int t = 0; t < Y.length; t++) {
      rows.append(
              template
                  .substring(open + 1, close)
                  .replace("@x", "" + (t + 1))
                  .replace("@y", "" + Y[t]))
          .append('\n');
    }
    return template.substring(0, open) + rows + template.substring(close + 1);
  }

  private static double[] column(Read read, String name) {
    int index = new ColumnNames(read.names()).find(name);
    assertThat(index).as("%s among %s", name, read.names()).isNotNegative();
    return Arrays.stream(read.rows()).mapToDouble(row -> row[index]).toArray();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        // Units
        "x,y\n[m/s],[V]\n{@x,@y}",
        "x y\n(s) (V)\n{@x @y}",
        "x\ty\n[-]\t[kg m-2 s-1]\n{@x\t@y}",
        "x,y\n-,-\n{@x,@y}",
        "x,y\ns,1\n{@x,@y}",
        "x,y\n(1),(V)\n{@x,@y}",
        "y\n[m/s]\n{@y}",
        "day,x,y\n,,%\n{2024-01-0@x,@x,@y}",
        "day x y\n  m/s V\n{2024-01-0@x @x @y}",
        "x y\n[m / s] [kg m2]\n{@x @y}",
        "Time,y\n(ms),(V)\n\n{@x,@y}",
        // Oscilloscopes
        "X,CH1,y,Start,Increment,\nSequence,Volt,Volt,-6.0e-03,1.0e-05,\n{@x,0.1e+00,@y,}",
        "Model,S2024\nFirmware Version,1.25\n\nHorizontal Scale,0.001,\nRecord Length,4,\nProbe Attenuation,10,10\nVertical Offset,0,0\nVertical Scale,1,2\n,,\nLabel,,\nTIME,CH1,y\n{@x,0.5,@y}",
        "Record Length,Analog:4\nSample Interval,CH1:1.0E-6\nVertical Units,CH1:V\nSource,y\nSecond,Volt\n{@x,@y}",
        "SCOPE,123,Waveform\nSegments,1,SegmentSize,4\nSegment,TrigTime,TimeSinceSegment1\n#1,01-Jan-2024 10:00:00,0\nTime,y\n{@x,@y}",
        "Source,y\nProbe,10\nScale,0.5\nOffset,0\nPoints,4\n\nTime,y\n{@x,@y}",
        "Model,DLM\nTraceName,CH1,y\nBlockSize,4,4\nVUnit,V,V\nHOffset,0,0\n\n{,0.5,@y}",
        // LabVIEW, whose rows leave out the comment
        "LabVIEW Measurement\t\nWriter_Version\t2\nReader_Version\t2\nSeparator\tTab\nDecimal_Separator\t.\nDate\t2024/01/31\nTime\t10:00:00.5\n***End_of_Header***\t\n\t\nChannels\t2\t\t\nSamples\t4\t4\t\nY_Unit_Label\tVolts\tVolts\t\nX0\t0.0E+0\t0.0E+0\t\nDelta_X\t0.001\t0.001\t\n***End_of_Header***\t\t\t\nX_Value\tVoltage\ty\tComment\n{@x\t0.5\t@y}",
        "LabVIEW Measurement,\nWriter_Version,2\n***End_of_Header***,\n,\nChannels,1,\nSamples,4,\nX0,0.0E+0,\nDelta_X,1.0,\n***End_of_Header***,,\nX_Value,y,Comment\n{,@y}",
        // Weather services and loggers
        "#YY  MM DD y\n#yr  mo dy m/s\n{2024 01 0@x @y}",
        "Town\nLocation 50.1N 1.2W, 25m amsl\nAn estimate has a * after it.\n  yyyy mm tmax y\n   degC hours\n{ 2024 @x 8.1 @y}",
        "# STN  LON  LAT\n# 260: 5.180 52.100\n#\n# STN,YYYYMMDD,   y\n#\n{  260,2024010@x,  @y}",
        "\"TOA5\",\"mast\",\"CR1000\",\"1234\",\"Std.32\",\"CPU:a.CR1\",\"567\",\"Hourly\"\n\"TIMESTAMP\",\"RECORD\",\"y\"\n\"TS\",\"RN\",\"degC\"\n\"\",\"\",\"Avg\"\n{\"2024-01-0@x 00:00:00\",@x,@y}",
        "latitude,longitude,elevation,timezone\n52.5,13.4,38.0,GMT\n\ntime,wind,y\n{2024-01-0@xT00:00,1.5,@y}",
        "-BEGIN HEADER-\nDates: 01/01/2024 through 01/04/2024\nLatitude  52.5   Longitude 13.4\nMissing: -999\n-END HEADER-\nYEAR,DOY,y\n{2024,@x,@y}",
        "# gauge\nagency\tsite\tday\ty\n5s\t15s\t20d\t14n\n{USGS\t0123\t2024-01-0@x\t@y}",
        // Comments as headers
        "% made by a script\n% x y\n{@x @y}",
        "// x y\n{@x @y}// the end\n",
        "## x y\n{@x @y}",
        "; x y\n{@x @y}",
        "! x y\n{@x @y}",
        "# Columns: x y\n{@x @y}",
        "%x y\n{@x @y}",
        "//x,y\n{@x,@y}",
        "# x y\n# s V\n{@x @y}",
        "x,y\n{@x,@y\n% checked, 2024}",
        // Another table
        "Monthly\n\n,x,y\n{20000@x,@x,@y}\nYearly: January to December\n,x,y\n2000,1,2\n2001,3,4\n",
        "x,y\n{@x,@y}\nu,v\n1,2\n3,4\n",
        "x,y\n{@x,@y}\nTable 2\nu,v,y\nm,s,V\n1,2,3\n3,4,5\n1,2,3\n3,4,5\n1,2,3\n3,4,5\n",
        "x,y\n{@x,@y}Summary\nx,y\n1,2\n",
        "x,y\n{@x,@y}u,v,w\n1,2,3\n",
        "x,y\n{@x,@y}\nstatistic,value\nmedian,2\nlargest,4\n",
        "x y\n{@x @y}\nYearly means\nyear low high\n2000 1 2\n2001 3 4\n2002 3 4\n2003 3 4\n2004 3 4\n",
        "# x y\n{@x @y}\n\n# x z\n1 2\n3 4\n",
        "% x y\n{@x @y}% y x\n1 2\n3 4\n",
        "# x,y\n{@x,@y}\n# Residuals\n# u,v,w\n1,2,3\n",
        // Statistics
        "day,y\n{2024-01-0@x,@y}Min,2.5\nMax,8.75\nStd. Dev.,2.7\n",
        "day,y\n{2024-01-0@x,@y}Total 2024,22\n",
        "site,y\n{s@x,@y}\nMinimum,2.5\nMedian,5.4\n",
        // Notes
        "day,y\n{2024-01-0@x,@y}\nSource: the office, 2024\nBase year,2015\n1) Provisional,\n2024 figures are estimates, see above\n",
        "x,y\n{@x,@y}Notes\n1,Provisional\n2,Revised figure\n",
        "day,x,y\n{2024-01-0@x,@x,@y}\n\"Source: a survey,\nof 2024\",,\nLast updated,2024,5\n",
        "x y\n{@x @y}\nSource: report 12\n2024 provisional\n",
        "x y\n---- ----\n{@x @y}---- ----\n"
      })
  void theTableIsFoundWhateverSurroundsIt(String template) {
    assertThat(column(Read.of(fill(template), "y"), "y")).containsExactly(Y);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "X,CH1,y,Start,Increment,\nSequence,Volt,Volt,-6.0e-03,1.0e-05,\n{@x,0.1e+00,@y,}",
        "day x y\n  m/s V\n{2024-01-0@x @x @y}",
        "x,y\n[m/s],[V]\n{@x,@y}",
        "x,y\n{@x,@y}\nOther\nu,v,w\n1,2,3\n3,4,5\n1,2,3\n3,4,5\n1,2,3\n3,4,5\n",
        "latitude,longitude,elevation,timezone\n52.5,13.4,38.0,GMT\n\ntime,wind,y\n{2024-01-0@xT00:00,1.5,@y}"
      })
  void noExpectedNameIsNeeded(String template) {
    assertThat(column(Read.of(fill(template)), "y")).containsExactly(Y);
  }

  @Test
  void anOscilloscopeMayNumberItsChannelsOrKeepItsSettingsBesideTheData() {
    assertThat(column(Read.of(fill("x-axis,1,2\nsecond,Volt,Volt\n{@x,0.5,@y}"), "2"), "2"))
        .containsExactly(Y);
    String beside =
        "Record Length,2.5e+03,,-0.2,2.5,\nSample Interval,1e-05,,-0.1,4.25,\nSource,CH1,,0.0,6.5,\n,,,0.1,8.75,\n";
    assertThat(Read.column(beside, "5")).containsExactly(Y);
  }

  @Test
  void theSecondTableIsNotedAndCanBeAskedFor() {
    String text = fill("x,y\n{@x,@y}\nYearly\nx,y\n7,8\n");
    assertThat(Read.of(text).allNotes()).contains("from line 7 on", "--header-line 8");
    assertThat(Read.of(text, new TableFormat(null, null, null, 8, List.of(), null)).rows())
        .isDeepEqualTo(new double[][] {{7, 8}});
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# x y",
        "% x y",
        "// x y",
        "## x y",
        "; x y",
        "! x y",
        "#! x y",
        "-- x y",
        "* x y",
        "#x y",
        "Data: x y",
        "# Columns: y",
        "# x,y"
      })
  void aCommentWithTooFewNamesIsNoHeader(String comment) {
    String text = fill(comment + (comment.contains(",") ? "\n{@x,@y,7}" : "\n{@x @y 7}"));
    assertThatThrownBy(() -> Read.column(text, "y"))
        .hasMessageContainingAll("Line 1", "for 3 columns", "ambiguous");
    assertThat(Read.column(text, "2")).containsExactly(Y);
  }

  @Test
  void aRemarkThatCouldBeAHeaderLosesNoRowAndIsNoted() {
    Read read = Read.of("# x y\n1 2\n\n# x y\n3 4\n# run 2\n5 6\n\n# pump restarted\n7 8\n");
    assertThat(column(read, "y")).containsExactly(2, 4, 6, 8);
    assertThat(read.notes()).singleElement().asString().contains("line 9 may be the header");
  }

  @Test
  void amongNamesMaxIsARow() {
    assertThat(Read.column("who,y\nAda,1\nLin,2\nMax,3\n", "y")).containsExactly(1, 2, 3);
  }

  @Test
  void aPercentSignMayStartANameOrALabel() {
    Read read = Read.of("% share,y\n1,2\n3,4\n");
    assertThat(read.names()).containsExactly("% share", "y");
    assertThat(Read.column("item,y\nsales,1\n% of plan,2\ncosts,3\n", "y"))
        .containsExactly(1, 2, 3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ".",
        ":",
        "..",
        "...",
        "-",
        "---",
        "\u2014",
        "***",
        "Bad",
        "Bad Input",
        "I/O Timeout",
        "MM",
        "Arc Off-line",
        "\\N",
        "n.a."
      })
  void aPlaceholderIsNoValue(String sign) {
    Read read =
        Read.of(
            "day,x,y\n2024-01-01,@,1\n2024-01-02,@,@\n2024-01-03,2,3\n2024-01-04,@,@\n"
                .replace("@", sign));
    assertThat((Object) read.rows())
        .isEqualTo(new double[][] {{NaN, 1}, {NaN, NaN}, {2, 3}, {NaN, NaN}});
    assertThat(read.allNotes())
        .containsOnlyOnce("is read as no value")
        .contains("line 2, column \"x\"");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1O.5", "l2", "O", "1..5", "1.2.3", "5m", "1.2x", "3MM", "1e3K", "300 K", "4*", "Bda", "--5"
      })
  void whatMayBeAMistypedNumberIsAnError(String cell) {
    assertThatThrownBy(() -> Read.of("x,y\n1,2\n3," + cell + "\n5,6\n"))
        .hasMessageContaining("line 3, column \"y\"");
    assertThatThrownBy(() -> Read.of("x,y\n1,2\n\n3," + cell + "\n5,6\n"))
        .hasMessageContaining("line 4, column \"y\"");
  }

  @Test
  void datesAsSerialNumbersAreNoted() {
    assertThat(Read.of("date,y\n45347,1\n45348,2\n").allNotes())
        .contains("\"date\" may hold", "--ignore");
    assertThat(Read.of("load,y\n45347,1\n45348,2\n").notes()).isEmpty();
  }

  @Test
  void lettersScaleANumberWithOneRounding() {
    Read read = Read.of("v;y\n802,8K;1\n1,25M;2\n950;3\n-4,35B;4\n1,1k;5\n2,9T;6\n");
    assertThat(column(read, "v"))
        .containsExactly(802_800, 1_250_000, 950, -4_350_000_000.0, 1100, 2.9e12);
    assertThat(read.allNotes()).containsOnlyOnce("is read as 802800");
  }

  @Test
  void marksThatTheFileExplainsAreTakenOff() {
    Read read =
        Read.of(
            "An estimate has a * after it, and a # marks another sensor.\nmm tmax y\n1 8.5 2.5\n2 9.5* ---\n3 7.5 4#\n4 6.5 5.5# Provisional\n5 1.5 2\n",
            "y");
    assertThat(column(read, "tmax")).containsExactly(8.5, 9.5, 7.5, 6.5, 1.5);
    assertThat(column(read, "y")).containsExactly(2.5, NaN, 4, 5.5, 2);
    assertThat(read.allNotes()).contains("without its mark", "\"Provisional\"");
  }
}
