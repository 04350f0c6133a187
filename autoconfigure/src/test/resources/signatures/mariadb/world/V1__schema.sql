-- The schema of the folder "world", in the SQL of MariaDB.
create table world_region (id bigint primary key, code varchar(3) not null unique, `Motto` text);
create table world_district (
  id bigint primary key,
  name varchar(200) not null,
  area numeric(9, 2) not null check (area < 1000000),
  climate varchar(20),
  region_id bigint,
  seat bigint unique,
  street varchar(80),
  postal_code varchar(8) not null,
  constraint district_name_uq unique (region_id, name),
  constraint positive_area check (area > 0),
  constraint has_name check (name <> ''),
  foreign key (region_id) references world_region (id),
  foreign key (seat) references world_region (id)
);
create index district_name_ix on world_district (name);
alter table world_district add index (area desc, postal_code);
create table district_neighbours (
  district_id bigint,
  neighbours_id bigint,
  primary key (district_id, neighbours_id),
  foreign key (district_id) references world_district (id),
  foreign key (neighbours_id) references world_district (id)
);
create table district_names (
  district_id bigint,
  lang varchar(2),
  spelling varchar(60) not null,
  primary key (district_id, lang),
  foreign key (district_id) references world_district (id)
);
