<script lang="ts">
  import { enhance } from '$app/forms';
  import { LIMITS } from '$lib/domain/limits';
  import type { Card } from '$lib/domain/links/card';
  import Disclosure from '$lib/ui/forms/Disclosure.svelte';
  import FormKey from '$lib/ui/forms/FormKey.svelte';
  import type { Submission } from '$lib/ui/forms/submission.svelte';
  import TextField from '$lib/ui/forms/TextField.svelte';
  import { actionPath } from '$lib/ui/links/link-paths';

  let { card, token, request }: { card: Card | null; token: string; request: Submission } = $props();
</script>

<form
  method="POST"
  action={actionPath('card')}
  use:enhance={request.submit}
  aria-label="Card"
  class="card *:border-t-0"
>
  <FormKey />
  <input type="hidden" name="token" value={token} />
  <Disclosure title="Card" note="What chats and social sites show" startsOpen={card !== null}>
    <div class="grid gap-4 p-4 pt-1">
      <TextField
        label="Heading of the card"
        name="card.title"
        value={card?.title ?? ''}
        maxlength={LIMITS.titleLength}
      />
      <TextField
        label="Description"
        name="card.description"
        value={card?.description ?? ''}
        maxlength={LIMITS.cardDescriptionLength}
      />
      <TextField
        label="Address of a picture"
        hint="The preview page shows all three to anyone. Empty them to remove the card."
        name="card.image_url"
        inputmode="url"
        value={card?.imageUrl ?? ''}
        maxlength={LIMITS.cardImageLength}
      />
      <button class="btn justify-self-end">Save the card</button>
    </div>
  </Disclosure>
</form>
