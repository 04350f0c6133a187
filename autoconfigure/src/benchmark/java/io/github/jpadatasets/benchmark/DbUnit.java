package io.github.jpadatasets.benchmark;

import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Types;

import javax.sql.DataSource;

import org.dbunit.DatabaseUnitException;
import org.dbunit.database.DatabaseConfig;
import org.dbunit.database.DatabaseConnection;
import org.dbunit.database.ForwardOnlyResultSetTableFactory;
import org.dbunit.dataset.DataSetException;
import org.dbunit.dataset.IDataSet;
import org.dbunit.dataset.datatype.DataType;
import org.dbunit.dataset.datatype.DataTypeException;
import org.dbunit.dataset.stream.StreamingDataSet;
import org.dbunit.dataset.xml.FlatXmlDataSetBuilder;
import org.dbunit.dataset.xml.FlatXmlProducer;
import org.dbunit.dataset.xml.FlatXmlWriter;
import org.dbunit.ext.h2.H2DataTypeFactory;
import org.dbunit.ext.postgresql.PostgresqlDataTypeFactory;
import org.dbunit.operation.DatabaseOperation;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/**
 * DbUnit with streamed flat XML, batches and a forward-only cursor.
 */
record DbUnit(DataSource pool) implements Contender {

	static final String NAME = "dbunit";

	private static final String FILE = "dump.xml";

	@Override
	public String name() {
		return NAME;
	}

	@Override
	public void dump(Path folder) throws Exception {
		try (Connection connection = this.pool.getConnection();
				Writer out = Files.newBufferedWriter(folder.resolve(FILE))) {
			new FlatXmlWriter(out).write(tablesOf(open(connection)));
			connection.commit();
		}
	}

	@Override
	public void load(Path folder) throws Exception {
		try (Connection connection = this.pool.getConnection(); InputStream in = Contender.read(folder.resolve(FILE))) {
			DatabaseConnection database = open(connection);
			DatabaseOperation.INSERT.execute(database,
					new StreamingDataSet(new FlatXmlProducer(new InputSource(in), tablesOf(database))));
			connection.commit();
		}
	}

	@Override
	public void reload(Path folder) throws Exception {
		try (Connection connection = this.pool.getConnection(); InputStream in = Contender.read(folder.resolve(FILE))) {
			DatabaseConnection database = open(connection);
			SeenKeys seen = new SeenKeys();
			FlatXmlProducer rows = new FlatXmlProducer(new InputSource(in), tablesOf(database)) {

				@Override
				public void startElement(String uri, String localName, String table, Attributes columns)
						throws SAXException {
					String key = columns.getValue("id");
					if (key != null) {
						seen.add(table, Long.parseLong(key));
					}
					super.startElement(uri, localName, table, columns);
				}

			};
			DatabaseOperation.REFRESH.execute(database, new StreamingDataSet(rows));
			seen.deleteOthers(connection);
			connection.commit();
		}
	}

	/** Reads the whole file first, as the operation passes over it twice. */
	void cleanInsert(Path folder) throws Exception {
		try (Connection connection = this.pool.getConnection(); InputStream in = Contender.read(folder.resolve(FILE))) {
			DatabaseOperation.CLEAN_INSERT.execute(open(connection),
					new FlatXmlDataSetBuilder().setColumnSensing(true).build(in));
			connection.commit();
		}
	}

	private static IDataSet tablesOf(DatabaseConnection database) throws SQLException, DataSetException {
		return database.createDataSet(Families.TABLES.toArray(String[]::new));
	}

	private static DatabaseConnection open(Connection connection) throws SQLException, DatabaseUnitException {
		connection.setAutoCommit(false);
		DatabaseConnection database = new DatabaseConnection(connection, connection.getSchema());
		DatabaseConfig config = database.getConfig();
		config.setProperty(DatabaseConfig.FEATURE_BATCHED_STATEMENTS, true);
		config.setProperty(DatabaseConfig.PROPERTY_BATCH_SIZE, EntityFile.BATCH);
		config.setProperty(DatabaseConfig.PROPERTY_FETCH_SIZE, EntityFile.BATCH);
		config.setProperty(DatabaseConfig.PROPERTY_RESULTSET_TABLE_FACTORY, new ForwardOnlyResultSetTableFactory());
		config.setProperty(DatabaseConfig.PROPERTY_DATATYPE_FACTORY,
				"H2".equals(connection.getMetaData().getDatabaseProductName()) ? new H2Types() : new LongKeys());
		return database;
	}

	/** DbUnit leaves out a column of a type that it does not know. */
	private static final class H2Types extends H2DataTypeFactory {

		@Override
		public DataType createDataType(int sqlType, String name) throws DataTypeException {
			return (sqlType == Types.TIMESTAMP_WITH_TIMEZONE) ? DataType.VARCHAR : super.createDataType(sqlType, name);
		}

	}

	/** By default DbUnit binds a bigint as numeric, and each lookup scans the table. */
	private static final class LongKeys extends PostgresqlDataTypeFactory {

		@Override
		public DataType createDataType(int sqlType, String name) throws DataTypeException {
			return (sqlType == Types.BIGINT) ? DataType.BIGINT_AUX_LONG : super.createDataType(sqlType, name);
		}

	}

}
