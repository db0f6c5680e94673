package dev.weir.store.catalog;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

@Entity
@Table(schema = "weir", name = "api_key")
public class ApiKeyEntity {
    @Id
    String id;

    @Column(name = "secret_hash")
    String secretHash;
}
