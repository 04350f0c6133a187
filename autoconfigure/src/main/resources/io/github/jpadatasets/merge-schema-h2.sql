-- What "loaddata --merge NAME" remembers of each row.
create table datasets_merge (
    merge_name varchar(100) not null,
    model varchar(200) not null,
    local_id varchar(400) not null,
    source_id varchar(400),
    gone integer not null,
    format_version integer not null,
    digest bigint not null,
    content character varying not null,
    primary key (model, merge_name, local_id)
);
