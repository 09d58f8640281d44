package io.gaintrack.internal.io.formats;

import dev.hardwood.internal.metadata.PageHeader;
import dev.hardwood.internal.reader.Dictionary;
import dev.hardwood.internal.reader.DictionaryParser;
import dev.hardwood.internal.reader.HardwoodContextImpl;
import dev.hardwood.internal.reader.Page;
import dev.hardwood.internal.reader.PageDecoder;
import dev.hardwood.internal.thrift.PageHeaderReader;
import dev.hardwood.internal.thrift.ThriftCompactReader;
import dev.hardwood.metadata.ColumnMetaData;
import dev.hardwood.metadata.RowGroup;
import dev.hardwood.schema.ColumnSchema;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Limits;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The pages of one Parquet column, each decoded when it is needed. This takes the library's inner
 * classes, since its readers hold several row groups ahead.
 */
final class ParquetPages {
  private static final int USUAL_HEADER_BYTES = 1 << 10;

  private final ParquetBytes file;
  private final HardwoodContextImpl codecs;
  private final ColumnSchema schema;
  private final Iterator<RowGroup> groups;

  /** The column's part of the current row group, and how far that has been read. */
  private @Nullable ColumnMetaData chunk;

  private long position;
  private long end;
  private long rowsLeft;
  private @Nullable Dictionary dictionary;

  ParquetPages(
      ParquetBytes file, HardwoodContextImpl codecs, ColumnSchema schema, List<RowGroup> groups) {
    this.file = file;
    this.codecs = codecs;
    this.schema = schema;
    this.groups = groups.iterator();
  }

  /** The next page that has a row. There must be one. */
  Page next() throws IOException {
    while (true) {
      while (chunk == null || rowsLeft == 0) {
        chunk = start(groups.next());
      }
      ThriftCompactReader thrift = header();
      PageHeader header = PageHeaderReader.read(thrift);
      long length = (long) thrift.getBytesRead() + header.compressedPageSize();
      require(header.compressedPageSize() >= 0 && length <= end - position);
      long values = values(header);
      if (Math.max(Math.max(length, header.uncompressedPageSize()), Double.BYTES * values)
          > Limits.PARQUET_PAGE_BYTES) {
        throw new InputException(
            file.name(),
            "a page is damaged, or above the limit of %s MiB; save it with smaller row groups"
                .formatted(Limits.PARQUET_PAGE_BYTES >> 20));
      }
      ByteBuffer bytes = file.borrow(position, (int) length);
      position += length;
      if (header.type() == PageHeader.PageType.DICTIONARY_PAGE) {
        dictionary = DictionaryParser.parse(bytes, schema, chunk, codecs);
      } else if (values > 0) {
        require(values <= rowsLeft);
        rowsLeft -= values;
        Page page =
            new PageDecoder(chunk, schema, codecs.decompressorFactory())
                .decodePage(bytes, dictionary);
        require(page.size() == values);
        dictionary = rowsLeft == 0 ? null : dictionary;
        return page;
      }
    }
  }

  private ColumnMetaData start(RowGroup group) throws IOException {
    ColumnMetaData part = group.columns().get(schema.columnIndex()).metaData();
    require(part.numValues() == group.numRows() && part.type() == schema.type());
    Long dictionaryAt = part.dictionaryPageOffset();
    position =
        dictionaryAt != null && dictionaryAt > 0
            ? Math.min(dictionaryAt, part.dataPageOffset())
            : part.dataPageOffset();
    end = position + part.totalCompressedSize();
    rowsLeft = group.numRows();
    return part;
  }

  /** A header does not give its own length, and may hold long statistics. */
  private ThriftCompactReader header() throws IOException {
    long most = Math.min(end - position, Limits.PARQUET_PAGE_BYTES);
    for (long length = USUAL_HEADER_BYTES; ; length *= 16) {
      ByteBuffer bytes = file.borrow(position, (int) Math.min(length, most));
      try {
        PageHeaderReader.read(new ThriftCompactReader(bytes.slice()));
        return new ThriftCompactReader(bytes);
      } catch (IOException | RuntimeException e) {
        if (length >= most) {
          throw e;
        }
      }
    }
  }

  private static int values(PageHeader header) {
    return switch (header.type()) {
      case DATA_PAGE -> header.dataPageHeader().numValues();
      case DATA_PAGE_V2 -> header.dataPageHeaderV2().numValues();
      case DICTIONARY_PAGE -> header.dictionaryPageHeader().numValues();
      default -> 0;
    };
  }

  private void require(boolean consistent) throws IOException {
    if (!consistent) {
      throw new IOException("the pages of " + schema.name() + " do not match the footer");
    }
  }
}
