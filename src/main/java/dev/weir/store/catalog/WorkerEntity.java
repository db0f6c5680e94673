package dev.weir.store.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.SequenceGenerator;
import jakarta.persistence.Table;
import org.hibernate.annotations.DynamicUpdate;
import org.jspecify.annotations.Nullable;

@Entity
@Table(schema = "weir", name = "worker")
@DynamicUpdate
public class WorkerEntity {
    @Id
    @GeneratedValue(generator = "id")
    @SequenceGenerator(name = "id", schema = "weir", sequenceName = "id", allocationSize = 1)
    Long id;

    String fabric;
    String name;
    byte[] definition;
    boolean active;
    long revision;
    boolean split;

    /** Set in the row of a partition, which is no worker to users. */
    @Column(name = "whole_id")
    @Nullable
    Long whole;

    StoredWorker toRecord() {
        return new StoredWorker(id, name, new String(definition, UTF_8), active, revision);
    }
}
