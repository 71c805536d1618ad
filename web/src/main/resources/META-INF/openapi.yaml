# What the routes do not say themselves. The build adds them to this.
openapi: 3.1.0
security:
  - password: []
  - token: []
components:
  securitySchemes:
    password:
      type: http
      scheme: basic
    token:
      type: http
      scheme: bearer
