package org.gantryris.store;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.hibernate.engine.jdbc.mutation.JdbcValueBindings;
import org.hibernate.engine.jdbc.mutation.MutationExecutor;
import org.hibernate.engine.jdbc.mutation.OperationResultChecker;
import org.hibernate.engine.jdbc.mutation.ParameterUsage;
import org.hibernate.engine.jdbc.mutation.TableInclusionChecker;
import org.hibernate.engine.jdbc.mutation.group.PreparedStatementDetails;
import org.hibernate.engine.jdbc.mutation.internal.StandardMutationExecutorService;
import org.hibernate.engine.jdbc.mutation.spi.BatchKeyAccess;
import org.hibernate.engine.jdbc.mutation.spi.BindingGroup;
import org.hibernate.engine.jdbc.mutation.spi.MutationExecutorService;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.generator.values.GeneratedValues;
import org.hibernate.sql.model.EntityMutationOperationGroup;
import org.hibernate.sql.model.MutationOperationGroup;
import org.hibernate.sql.model.MutationType;
import org.hibernate.sql.model.PreparableMutationOperation;
import org.hibernate.sql.model.TableMapping;
import org.hibernate.sql.model.ValuesAnalysis;
import org.hibernate.sql.model.jdbc.JdbcValueDescriptor;
import org.hibernate.type.descriptor.ValueBinder;
import org.jspecify.annotations.Nullable;

/**
 * Puts Hibernate's inserts of entities into the {@link Pipeline}, with its own SQL and its own binding of the values.
 * Its batches would not do: they hold one table's rows, and an order has one row in each of six.
 */
public final class QueuedInserts implements MutationExecutorService {
    private static final long serialVersionUID = 1;

    /** Hibernate makes this service itself, and gives it nothing but the session to go by. */
    private static final Map<SharedSessionContractImplementor, Pipeline> PIPELINES = new ConcurrentHashMap<>();

    private static final MutationExecutorService STANDARD = new StandardMutationExecutorService(1);

    /** Returns false if the session has its pipeline already. */
    static boolean join(SharedSessionContractImplementor session, Pipeline pipeline) {
        pipeline.onClose(() -> PIPELINES.remove(session));
        return PIPELINES.put(session, pipeline) == null;
    }

    @Override
    public MutationExecutor createExecutor(
            BatchKeyAccess batchKey, MutationOperationGroup operations, SharedSessionContractImplementor session) {
        Pipeline pipeline = PIPELINES.get(session);
        return pipeline != null
                        && isInsertWithoutAnswer(operations)
                        && operations.getSingleOperation() instanceof PreparableMutationOperation insert
                ? new Insert(insert, session, pipeline)
                : STANDARD.createExecutor(batchKey, operations, session);
    }

    private static boolean isInsertWithoutAnswer(MutationOperationGroup operations) {
        EntityMutationOperationGroup ofEntity = operations.asEntityMutationOperationGroup();
        return operations.getMutationType() == MutationType.INSERT
                && operations.getNumberOfOperations() == 1
                && ofEntity != null
                && ofEntity.getMutationDelegate() == null;
    }

    /** One row. It has no statement of its own, which the unsupported methods are about. */
    private static final class Insert implements MutationExecutor, JdbcValueBindings {
        private final PreparableMutationOperation insert;
        private final SharedSessionContractImplementor session;
        private final Pipeline pipeline;
        private final @Nullable Object[] values;

        Insert(PreparableMutationOperation insert, SharedSessionContractImplementor session, Pipeline pipeline) {
            this.insert = insert;
            this.session = session;
            this.pipeline = pipeline;
            this.values = new Object[insert.getParameterBinders().size()];
        }

        @Override
        public JdbcValueBindings getJdbcValueBindings() {
            return this;
        }

        @Override
        public void bindValue(@Nullable Object value, String table, String column, ParameterUsage usage) {
            JdbcValueDescriptor parameter = requireNonNull(insert.findValueDescriptor(column, usage), column);
            @SuppressWarnings("unchecked") // Hibernate's mapping gives the raw type.
            ValueBinder<@Nullable Object> binder = parameter.getJdbcMapping().getJdbcValueBinder();
            Sql.Parameter bound = (statement, index) -> binder.bind(statement, value, index, session);
            values[parameter.getJdbcPosition() - 1] = bound;
        }

        @Override
        public @Nullable GeneratedValues execute(
                Object entity,
                ValuesAnalysis analysis,
                TableInclusionChecker tables,
                OperationResultChecker result,
                SharedSessionContractImplementor caller) {
            if (Arrays.asList(values).contains(null)) {
                throw new IllegalStateException("A column has no value: " + insert.getSqlString());
            }
            pipeline.add(Fragment.of(insert.getSqlString(), values), null);
            return null;
        }

        @Override
        public void release() {
            // It holds no statement.
        }

        @Override
        public PreparedStatementDetails getPreparedStatementDetails(String table) {
            throw new UnsupportedOperationException();
        }

        @Override
        public BindingGroup getBindingGroup(String table) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void beforeStatement(PreparedStatementDetails statement) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void afterStatement(TableMapping table) {
            throw new UnsupportedOperationException();
        }
    }
}
