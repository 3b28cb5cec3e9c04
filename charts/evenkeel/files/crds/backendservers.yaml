# Generated from src/api by "npm run generate".
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: backendservers.evenkeel.dev
spec:
  group: evenkeel.dev
  scope: Namespaced
  names:
    kind: BackendServer
    listKind: BackendServerList
    singular: backendserver
    plural: backendservers
    shortNames:
      - bes
    categories:
      - evenkeel
  versions:
    - name: v1
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - name: Balancer
          type: string
          jsonPath: .spec.balancerRef.name
        - name: Pool
          type: string
          jsonPath: .spec.pool
        - name: Address
          type: string
          jsonPath: .spec.address
        - name: Service
          type: string
          jsonPath: .spec.service.name
        - name: Weight
          type: integer
          jsonPath: .spec.weight
          priority: 1
        - name: Up
          type: integer
          jsonPath: .status.endpoints.ready
        - name: Endpoints
          type: integer
          jsonPath: .status.endpoints.total
        - name: Ready
          type: string
          jsonPath: .status.conditions[?(@.type=="Ready")].status
        - name: Reason
          type: string
          jsonPath: .status.conditions[?(@.type=="Ready")].reason
        - name: Age
          type: date
          jsonPath: .metadata.creationTimestamp
        - name: Message
          type: string
          jsonPath: .status.conditions[?(@.type=="Ready")].message
          priority: 1
      schema:
        openAPIV3Schema:
          type: object
          description: "One backend of a Balancer: an address, a DNS name or a Service."
          required:
            - spec
          properties:
            spec:
              description: What is wanted.
              type: object
              required:
                - balancerRef
              x-kubernetes-validations:
                - rule: "(has(self.address) ? 1 : 0) + (has(self.service) ? 1 : 0) == 1"
                  message: set exactly one of address and service
              properties:
                balancerRef:
                  description: The Balancer that sends traffic here.
                  type: object
                  required:
                    - name
                  properties:
                    name:
                      description: The name of a Balancer in the same namespace.
                      type: string
                      maxLength: 253
                      pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                pool:
                  description: 'The pool to join. A pool exists once something names it. Default: "default".'
                  type: string
                  maxLength: 63
                  pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                address:
                  description: An IPv4 address, [IPv6] address or DNS name, with an optional port, or unix:/path. Names are resolved again by their TTL.
                  type: string
                  maxLength: 260
                  pattern: ^(unix:\/[\w./@+-]+|(\[[0-9a-fA-F:.]+\]|[^\x00-,/:-@[-^`{-\x7f]+)(:[0-9]{1,5})?)$
                service:
                  description: A Service whose ready endpoints, or whose ExternalName, get the traffic.
                  type: object
                  required:
                    - name
                    - port
                  properties:
                    name:
                      description: The name of a Service in the same namespace.
                      type: string
                      maxLength: 63
                      pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                    port:
                      description: The Service's port, by number or name.
                      minimum: 1
                      maximum: 65535
                      x-kubernetes-int-or-string: true
                      pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                      maxLength: 63
                weight:
                  description: "This BackendServer's share of the pool's traffic, divided among its endpoints. Default: 1."
                  type: integer
                  minimum: 1
                  maximum: 10000
                availability:
                  description: 'Backup gets traffic only while no Available member works. Draining keeps its sessions and gets no new ones. Unavailable gets nothing. Default: "Available".'
                  type: string
                  enum:
                    - Available
                    - Backup
                    - Draining
                    - Unavailable
                maxConnections:
                  description: "The most requests or connections that one replica has open to each endpoint. 0 is no limit. Default: 0."
                  type: integer
                  minimum: 0
                  maximum: 1000000
                maxFails:
                  description: "Failed attempts within failTimeout after which an endpoint is left out for failTimeout. 0 turns this off. Default: 1."
                  type: integer
                  minimum: 0
                  maximum: 1000
                failTimeout:
                  description: 'The time over which failures count, and for which an endpoint is left out. Default: "10s".'
                  type: string
                  maxLength: 40
                  pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                route:
                  description: The id by which route affinity finds this BackendServer.
                  type: string
                  maxLength: 32
                  pattern: ^[A-Za-z0-9_-]+$
            status:
              description: What the controller observed.
              type: object
              default:
                observedGeneration: -1
              properties:
                observedGeneration:
                  description: The generation of the spec that this status is about.
                  type: integer
                  default: -1
                conditions:
                  description: What the controller observed. Ready=True means that a request sent now is served.
                  type: array
                  x-kubernetes-list-type: map
                  x-kubernetes-list-map-keys:
                    - type
                  items:
                    type: object
                    required:
                      - type
                      - status
                      - reason
                      - message
                      - observedGeneration
                      - lastTransitionTime
                    properties:
                      type:
                        description: Accepted, ResolvedRefs, Programmed, Ready, Stalled or Published.
                        type: string
                      status:
                        description: Whether the condition holds.
                        type: string
                        enum:
                          - "True"
                          - "False"
                          - Unknown
                      reason:
                        description: The cause, as one CamelCase word for programs.
                        type: string
                      message:
                        description: The cause and its fix, for people.
                        type: string
                      observedGeneration:
                        description: The generation of the spec that this condition is about.
                        type: integer
                      lastTransitionTime:
                        description: When `status` last changed.
                        type: string
                        format: date-time
                endpoints:
                  description: The addresses that this BackendServer stands for.
                  type: object
                  required:
                    - ready
                    - total
                  properties:
                    ready:
                      description: How many can take new requests.
                      type: integer
                    total:
                      description: How many there are.
                      type: integer
                lastProbeFailure:
                  description: The latest health check that failed.
                  type: object
                  required:
                    - endpoint
                    - message
                    - time
                  properties:
                    endpoint:
                      description: The address that was probed.
                      type: string
                    message:
                      description: Why the probe failed.
                      type: string
                    time:
                      description: When probes began to fail for this reason.
                      type: string
                      format: date-time
