# Health checks for Balancers and BackendServers. Merge them into Argo CD's settings:
#   kubectl -n argocd patch configmap argocd-cm --patch-file examples/gitops/argocd-cm.yaml
data:
  resource.customizations.health.evenkeel.dev_Balancer: &check |
    local status = obj.status or {}
    if status.observedGeneration ~= obj.metadata.generation then
      return { status = "Progressing", message = "Waiting for Evenkeel to see this generation" }
    end

    local conditions = {}
    for _, condition in ipairs(status.conditions or {}) do
      conditions[condition.type] = condition
    end
    local ready, published = conditions.Ready, conditions.Published

    -- These end by themselves in an ordinary rollout, and Degraded would fail the sync.
    local passing = {
      Pending = true,
      Checking = true,
      NoEndpoints = true,
      NoReadyMembers = true,
      BalancerNotServing = true,
    }

    if ready == nil then
      return { status = "Progressing", message = "Waiting for the Ready condition" }
    elseif ready.status ~= "True" then
      return { status = passing[ready.reason] and "Progressing" or "Degraded", message = ready.message }
    elseif published ~= nil and published.status == "False" then
      return { status = "Degraded", message = published.message }
    end
    return { status = "Healthy", message = ready.message }
  resource.customizations.health.evenkeel.dev_BackendServer: *check
