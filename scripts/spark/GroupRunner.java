import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.classic.Dataset;
import org.apache.spark.sql.classic.SparkSession;
import org.apache.spark.sql.execution.HiveResult;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import scala.Option;
import scala.Tuple2;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Runs one query over many groups of rows, and gives each group its own answer or error. It lives inside the JVM
 * because a round trip from Python for each error would cost a hundred times the work. Spark's own Janino compiles
 * it, so it has no lambdas and no generics.
 */
public class GroupRunner {
  private final ObjectMapper json = new ObjectMapper();
  private final Map constants = new HashMap();
  private final SparkSession session;

  public GroupRunner(SparkSession session) {
    this.session = session;
  }

  /**
   * The query reads one inline table, whose rows are replaced. The first column of the table and of the result is
   * the group's number. A group is a list of rows, and a row lists the other columns as SQL constants.
   */
  public String run(String sql, String groupsJson) throws Exception {
    JsonNode groups = json.readTree(groupsJson);
    List inputs = new ArrayList();
    List all = new ArrayList();
    for (int id = 0; id < groups.size(); id++) {
      List rows = rowsOf(id, (JsonNode) groups.get(id));
      inputs.add(rows);
      all.addAll(rows);
    }
    Map reply = new HashMap();
    LogicalPlan plan;
    try {
      plan = session.sql(sql).queryExecution().analyzed();
    } catch (Throwable error) {
      return json.writeValueAsString(failure(error));
    }
    List answers = new ArrayList();
    for (int id = 0; id < groups.size(); id++) answers.add(new ArrayList());
    try {
      collect(plan, all, answers);
    } catch (Throwable inSomeGroup) {
      for (int id = 0; id < groups.size(); id++) {
        try {
          answers.set(id, new ArrayList());
          collect(plan, (List) inputs.get(id), answers);
        } catch (Throwable error) {
          answers.set(id, failure(error));
        }
      }
    }
    List types = new ArrayList();
    StructField[] fields = plan.schema().fields();
    for (int i = 1; i < fields.length; i++) types.add(fields[i].dataType().catalogString());
    reply.put("types", types);
    reply.put("groups", answers);
    return json.writeValueAsString(reply);
  }

  private List rowsOf(int id, JsonNode group) {
    List rows = new ArrayList();
    for (int r = 0; r < group.size(); r++) {
      Object[] cells = new Object[group.get(r).size() + 1];
      cells[0] = Integer.valueOf(id);
      for (int i = 1; i < cells.length; i++) cells[i] = constant(((JsonNode) group.get(r).get(i - 1)).asText());
      rows.add(new GenericInternalRow(cells));
    }
    return rows;
  }

  private Object constant(String sql) {
    if (!constants.containsKey(sql)) {
      LocalRelation table = (LocalRelation) session.sql("VALUES (" + sql + ")").queryExecution().optimizedPlan();
      constants.put(sql, ((InternalRow) table.data().head()).get(0, table.schema().fields()[0].dataType()));
    }
    return constants.get(sql);
  }

  private static Seq seq(List items) {
    return CollectionConverters.asScala(items).toList();
  }

  private static LogicalPlan over(LogicalPlan plan, List rows) {
    if (plan.children().isEmpty()) return new LocalRelation(plan.output(), seq(rows), false, Option.empty());
    List children = new ArrayList();
    children.add(over((LogicalPlan) plan.children().head(), rows));
    return (LogicalPlan) plan.withNewChildren(seq(children));
  }

  /** The optimiser computes a plain projection of an inline table itself. Anything else needs a job. */
  private Row[] execute(LogicalPlan plan) {
    LogicalPlan optimized = (LogicalPlan) session.sessionState().optimizer().execute(plan);
    if (!(optimized instanceof LocalRelation)) return (Row[]) Dataset.ofRows(session, plan).collect();
    Seq data = ((LocalRelation) optimized).data();
    Row[] rows = new Row[data.size()];
    for (int i = 0; i < rows.length; i++) rows[i] = (Row) CatalystTypeConverters.convertToScala(data.apply(i), plan.schema());
    return rows;
  }

  private void collect(LogicalPlan plan, List input, List answers) {
    Row[] rows = execute(over(plan, input));
    StructType schema = plan.schema();
    HiveResult.TimeFormatters times = HiveResult.getTimeFormatters();
    for (Row row : rows) {
      List cells = new ArrayList();
      for (int i = 1; i < row.size(); i++) {
        Tuple2 cell = new Tuple2(row.get(i), schema.fields()[i].dataType());
        cells.add(HiveResult.toHiveString(cell, false, times, HiveResult.getBinaryFormatter()));
      }
      ((List) answers.get(row.getInt(0))).add(cells);
    }
  }

  /** The outermost named class. `*` stands for an error with no lasting name. */
  private static Map failure(Throwable error) {
    String name = null;
    for (Throwable cause = error; name == null && cause != null; cause = cause.getCause()) {
      if (cause instanceof SparkThrowable) name = ((SparkThrowable) cause).getCondition();
    }
    String message = error.toString();
    Map failure = new HashMap();
    failure.put("error", name == null || name.startsWith("_LEGACY") ? "*" : name);
    failure.put("message", message.substring(0, Math.min(message.length(), 300)));
    return failure;
  }
}
