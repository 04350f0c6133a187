databaseChangeLog:
  - changeSet:
      id: schema
      author: radio
      changes:
        - sqlFile:
            path: radio/flyway/V1__schema.sql
